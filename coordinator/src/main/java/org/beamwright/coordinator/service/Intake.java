package org.beamwright.coordinator.service;

import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.beamwright.proto.v1.JobStatus;

/** A way in that has to be asked for work. An instance serves one term of leadership, on one thread. */
public interface Intake extends AutoCloseable {
    /** Submits what has become ready and returns the plans that are due. If it throws, it is called again later. */
    void poll(Jobs jobs) throws IOException;

    /** Returns the cases that have begun to arrive and have no job. Called from any thread. */
    default List<Waiting> waiting() {
        return List.of();
    }

    @Override
    default void close() {}

    /** A structure set or a file without a job. The patient is for people to read, and empty where it is not known. */
    record Waiting(String origin, String reason, String patient) {
        public Waiting(String origin, String reason) {
            this(origin, reason, "");
        }
    }

    /** Makes an intake for each term. */
    record Opener(JobStatus.Source source, Supplier<Intake> open) {}
}
