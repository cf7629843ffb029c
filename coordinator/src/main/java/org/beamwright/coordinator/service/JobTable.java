package org.beamwright.coordinator.service;

import java.io.IOException;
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
    private final ServiceContext context;
    private final Journal journal;
    private final Map<String, JournalEntry> entries;
    private final Object sorting = new Object();
    private @Nullable List<JobStatus> sorted;

    JobTable(ServiceContext context, Journal journal, Map<String, JournalEntry> entries) {
        this.context = context;
        this.journal = journal;
        this.entries = new ConcurrentHashMap<>(entries);
    }

    Optional<JournalledJob> job(String id) {
        return Optional.ofNullable(entries.get(id)).filter(JournalEntry::hasJob).map(JournalEntry::getJob);
    }

    /** Returns the jobs, oldest first. */
    List<JobStatus> statuses() {
        synchronized (sorting) {
            if (sorted == null) {
                sorted = entries.values().stream()
                        .filter(JournalEntry::hasJob)
                        .map(entry -> entry.getJob().getStatus())
                        .sorted(Comparator.comparing(JobStatus::getSubmittedAt).thenComparing(JobStatus::getId))
                        .toList();
            }
            return sorted;
        }
    }

    /** Returns the jobs of a case, but for its first. */
    List<JobStatus> laterJobsOf(String caseId) {
        return statuses().stream()
                .filter(job -> job.getCaseId().equals(caseId) && !job.getId().equals(caseId))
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
            put(cursorKey(feed), JournalEntry.newBuilder().setCursor(position));
        }
    }

    void put(JobStatus status, long caseBytes) {
        JournalledJob job = JournalledJob.newBuilder()
                .setStatus(status)
                .setCaseBytes(caseBytes)
                .setRevision(job(status.getId()).map(JournalledJob::getRevision).orElse(0L) + 1)
                .build();
        journal.write(status.getId(), Journal.entry(job), Journal.event(JobEvent.Kind.CHANGED, status));
        // Only after the journal, which refuses a coordinator that no longer leads.
        copyToDisk(job);
        remember(status.getId(), Journal.entry(job));
    }

    /** Keeps a job's entry in its folder too. The journal has it, so a failure here fails nothing. */
    void copyToDisk(JournalledJob job) {
        String id = job.getStatus().getId();
        try {
            if (context.data().holds(id)) {
                context.data().writeStatus(job);
            }
        } catch (IOException e) {
            context.log()
                    .accept("job " + id + ": its state could not be copied to its folder ("
                            + e.getClass().getSimpleName() + "); this is tried again every ten minutes");
        }
    }

    void update(JobStatus status) {
        put(status, job(status.getId()).orElseThrow().getCaseBytes());
    }

    /** Deletes a job. Of one whose files may still lie at their source, the id stays, or they would be planned again. */
    void delete(JobStatus status) throws IOException {
        String id = status.getId();
        boolean unattended = Submission.isImaging(status.getSource())
                && Jobs.caseIdOf(status).equals(id);
        // The folder goes first, or a crash in between would have it adopted.
        context.data().delete(id);
        if (unattended) {
            context.data().markGone(id);
            put(id, JournalEntry.newBuilder().setExpired(true));
        } else {
            journal.write(id, null, null);
            remember(id, null);
        }
    }

    private void put(String key, JournalEntry.Builder content) {
        JournalEntry entry = content.setVersion(Journal.VERSION).build();
        journal.write(key, entry, null);
        remember(key, entry);
    }

    private void remember(String key, @Nullable JournalEntry entry) {
        synchronized (sorting) {
            entries.compute(key, (same, old) -> entry);
            sorted = null;
        }
    }

    private static String cursorKey(String feed) {
        return "cursor/" + feed;
    }
}
