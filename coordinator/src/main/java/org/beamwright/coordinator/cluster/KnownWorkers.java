package org.beamwright.coordinator.cluster;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.Heartbeat;

/** The workers that have been heard from lately. */
final class KnownWorkers {
    static final Duration SILENCE = Topics.HEARTBEAT_INTERVAL.multipliedBy(5);

    private record Sighting(Heartbeat heartbeat, long nanos, Instant time) {}

    private final Map<String, Sighting> byWorker = new TreeMap<>();

    synchronized void heard(Heartbeat heartbeat, long nowNanos, Instant time) {
        if (heartbeat.getLeaving()) {
            byWorker.remove(heartbeat.getWorkerId());
        } else {
            byWorker.put(heartbeat.getWorkerId(), new Sighting(heartbeat, nowNanos, time));
        }
    }

    synchronized void forgetSilent(long nowNanos) {
        byWorker.values().removeIf(sighting -> nowNanos - sighting.nanos() > SILENCE.toNanos());
    }

    synchronized int threads() {
        return heartbeats()
                .mapToInt(beat -> beat.getDraining() ? beat.getRunningCount() : beat.getThreads())
                .sum();
    }

    synchronized boolean has(String workerId) {
        return byWorker.containsKey(workerId);
    }

    /** Tells whether a task can be directed to a worker, and would otherwise have others to go to. */
    synchronized boolean isWorthDirectingTo(String workerId) {
        return byWorker.size() > 1
                && heartbeats()
                        .anyMatch(beat ->
                                beat.getWorkerId().equals(workerId) && beat.getTakesDirected() && !beat.getDraining());
    }

    synchronized boolean hasIdleThread() {
        return heartbeats().anyMatch(beat -> !beat.getDraining() && beat.getRunningCount() < beat.getThreads());
    }

    synchronized Set<TaskKey> running() {
        return heartbeats()
                .flatMap(beat -> beat.getRunningList().stream())
                .map(TaskKey::of)
                .collect(Collectors.toSet());
    }

    synchronized List<WorkerStatus> statuses() {
        return byWorker.values().stream()
                .map(KnownWorkers::status)
                .sorted(Comparator.comparing(WorkerStatus::name))
                .toList();
    }

    private Stream<Heartbeat> heartbeats() {
        return byWorker.values().stream().map(Sighting::heartbeat);
    }

    private static WorkerStatus status(Sighting sighting) {
        Heartbeat beat = sighting.heartbeat();
        return new WorkerStatus(
                beat.getName(),
                beat.getThreads(),
                beat.getRunningCount(),
                beat.getTasksDone(),
                beat.getCacheBytes(),
                beat.getDraining(),
                sighting.time());
    }
}
