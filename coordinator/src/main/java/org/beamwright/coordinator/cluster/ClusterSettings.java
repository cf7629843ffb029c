package org.beamwright.coordinator.cluster;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.beamwright.proto.TaskKinds;

/**
 * How a coordinator uses its cluster.
 *
 * @param notices hears why tasks are waiting
 * @param timings hears how long each task took
 * @param patience how long the broker may be silent before jobs fail; empty to wait for ever
 * @param lostAfter how long a task may be in no worker's hands, while workers could take it, before it is sent again
 */
public record ClusterSettings(
        TaskKinds kinds,
        MeterRegistry registry,
        Consumer<String> notices,
        Consumer<TaskTiming> timings,
        Optional<Duration> patience,
        Duration lostAfter) {
    /** Longer than Kafka's default lock, so that the broker redelivers first if it is going to. */
    public static final Duration LOST_AFTER = Duration.ofSeconds(40);

    /** Returns settings that report nothing and never give up on the broker. */
    public static ClusterSettings quiet(TaskKinds kinds) {
        return new ClusterSettings(
                kinds, new CompositeMeterRegistry(), notice -> {}, timing -> {}, Optional.empty(), LOST_AFTER);
    }
}
