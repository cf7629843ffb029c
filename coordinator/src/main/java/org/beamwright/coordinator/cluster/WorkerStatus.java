package org.beamwright.coordinator.cluster;

import java.time.Instant;

/**
 * A worker as its latest heartbeat showed it.
 *
 * @param busy how many of its threads had a task
 */
public record WorkerStatus(
        String name, int threads, int busy, long tasksDone, long cacheBytes, boolean draining, Instant lastSeen) {}
