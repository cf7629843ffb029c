package org.beamwright.coordinator.service;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.beamwright.proto.v1.JobEvent;
import org.beamwright.proto.v1.JobStatus;
import org.beamwright.proto.v1.JournalEntry;
import org.beamwright.proto.v1.JournalledJob;
import org.jspecify.annotations.Nullable;

/** The journal's content in memory. A change shows only once it is journalled; reading never waits for Kafka. */
final class JobTable {
    private final Journal journal;
    private final Map<String, JournalEntry> entries;

    JobTable(Journal journal, Map<String, JournalEntry> entries) {
        this.journal = journal;
        this.entries = new ConcurrentHashMap<>(entries);
    }

    Optional<JournalledJob> job(String id) {
        return Optional.ofNullable(entries.get(id)).filter(JournalEntry::hasJob).map(JournalEntry::getJob);
    }

    /** Returns the jobs, oldest first. */
    List<JobStatus> statuses() {
        return entries.values().stream()
                .filter(JournalEntry::hasJob)
                .map(entry -> entry.getJob().getStatus())
                .sorted(Comparator.comparing(JobStatus::getSubmittedAt).thenComparing(JobStatus::getId))
                .toList();
    }

    boolean expired(String id) {
        return entries.getOrDefault(id, JournalEntry.getDefaultInstance()).getExpired();
    }

    long cursor(String feed) {
        return entries.getOrDefault(cursorKey(feed), JournalEntry.getDefaultInstance())
                .getCursor();
    }

    void moveCursor(String feed, long position) {
        if (position != cursor(feed)) {
            put(cursorKey(feed), JournalEntry.newBuilder().setCursor(position), null);
        }
    }

    void put(JobStatus status, long caseBytes) {
        JournalledJob.Builder job = JournalledJob.newBuilder().setStatus(status).setCaseBytes(caseBytes);
        put(status.getId(), JournalEntry.newBuilder().setJob(job), Journal.event(JobEvent.Kind.CHANGED, status));
    }

    void update(JobStatus status) {
        put(status, job(status.getId()).orElseThrow().getCaseBytes());
    }

    /** Forgets a job. Of one whose files may still lie at their source, the id stays, or they would be planned again. */
    void expire(JobStatus status) {
        if (Submission.isImaging(status.getSource())) {
            put(status.getId(), JournalEntry.newBuilder().setExpired(true), null);
        } else {
            journal.write(status.getId(), null, null);
            entries.remove(status.getId());
        }
    }

    private void put(String key, JournalEntry.Builder content, @Nullable JobEvent event) {
        JournalEntry entry = content.setVersion(Journal.VERSION).build();
        journal.write(key, entry, event);
        entries.put(key, entry);
    }

    private static String cursorKey(String feed) {
        return "cursor/" + feed;
    }
}
