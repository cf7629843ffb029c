package org.beamwright.coordinator.service;

import java.util.Map;
import org.beamwright.proto.v1.JobEvent;
import org.beamwright.proto.v1.JobStatus;
import org.beamwright.proto.v1.JournalEntry;
import org.beamwright.proto.v1.JournalledJob;
import org.jspecify.annotations.Nullable;

/** The durable record of jobs, which only the leading coordinator can write. */
interface Journal {
    int VERSION = 1;

    /**
     * Writes the entry and publishes the event, both or neither. A null entry forgets the key.
     *
     * @throws RefusedException if this coordinator no longer leads; the write may still have counted
     */
    void write(String key, @Nullable JournalEntry entry, @Nullable JobEvent event);

    /** Writes many entries, without events. */
    void writeAll(Map<String, JournalEntry> entries);

    void announce(JobEvent event);

    /** True while it is certain that no other coordinator drives jobs. */
    boolean leaseHolds();

    static JournalEntry entry(JournalledJob job) {
        return JournalEntry.newBuilder().setVersion(VERSION).setJob(job).build();
    }

    static JobEvent event(JobEvent.Kind kind, JobStatus status) {
        return JobEvent.newBuilder()
                .setVersion(VERSION)
                .setKind(kind)
                .setJob(status)
                .build();
    }
}
