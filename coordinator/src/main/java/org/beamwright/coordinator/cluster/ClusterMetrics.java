package org.beamwright.coordinator.cluster;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.beamwright.proto.kafka.TimeBuckets;
import org.beamwright.proto.v1.ResultEnvelope;
import org.beamwright.proto.v1.TaskHeader;

/** What a coordinator shows to Prometheus about its tasks and workers. */
final class ClusterMetrics {
    /** Why a task was handed out more than once. */
    enum Retry {
        REDELIVERED,
        LOST,
        HANDED_BACK,
        VALUE_GONE
    }

    private record OfKind(Timer time, Timer queueWait, Timer think, DistributionSummary width) {}

    private final Map<String, OfKind> byKind = new HashMap<>();
    private final Map<Retry, Counter> retries = new EnumMap<>(Retry.class);
    private final Counter failed;
    private final Counter replayed;
    private final Counter runs;

    ClusterMetrics(ClusterSettings settings, FairQueue queue, KnownWorkers knownWorkers, Availability availability) {
        MeterRegistry registry = settings.registry();
        settings.kinds().names().forEach(kind -> byKind.put(kind, register(kind, registry)));
        for (Retry why : Retry.values()) {
            retries.put(
                    why,
                    Counter.builder("beamwright.task.retries")
                            .description("Tasks handed out again")
                            .tag("reason", why.name().toLowerCase(Locale.ROOT))
                            .register(registry));
        }
        failed = Counter.builder("beamwright.tasks.failed")
                .description("Tasks that ended without a result")
                .register(registry);
        replayed = Counter.builder("beamwright.tasks.replayed")
                .description("Results taken from an earlier run of their job")
                .register(registry);
        runs = Counter.builder("beamwright.runs")
                .description("Jobs that used the workers and have ended")
                .register(registry);
        Gauge.builder("beamwright.tasks.backlog", queue::backlog)
                .description("Tasks waiting or running")
                .register(registry);
        Gauge.builder("beamwright.workers", () -> knownWorkers.statuses().size())
                .description("Workers heard from in the last 10 s")
                .register(registry);
        Gauge.builder("beamwright.cluster.threads", knownWorkers::threads)
                .description("Tasks that those workers can run at once")
                .register(registry);
        Gauge.builder("beamwright.broker.up", () -> availability.brokerAnswers(System.nanoTime()) ? 1 : 0)
                .description("1 while the broker answers")
                .register(registry);
    }

    void computed(ResultEnvelope result, Duration sinceSubmission) {
        TaskHeader header = result.getHeader();
        OfKind meters = byKind.get(header.getKind());
        if (meters != null) {
            Duration run = seconds(result.getRunSeconds());
            meters.time().record(run);
            // By difference, so that it needs no two clocks to agree.
            meters.queueWait().record(sinceSubmission.compareTo(run) > 0 ? sinceSubmission.minus(run) : Duration.ZERO);
            meters.think().record(seconds(header.getThinkSeconds()));
            meters.width().record(header.getSequence() - header.getResultsSeen() + 1);
        }
        retried(Retry.REDELIVERED, Math.max(0, result.getDeliveries() - 1));
    }

    void retried(Retry why, int times) {
        Objects.requireNonNull(retries.get(why)).increment(times);
    }

    void failed() {
        failed.increment();
    }

    void replayed() {
        replayed.increment();
    }

    void runEnded() {
        runs.increment();
    }

    private static Duration seconds(double seconds) {
        return Duration.ofNanos((long) (seconds * 1e9));
    }

    private static OfKind register(String kind, MeterRegistry registry) {
        return new OfKind(
                Timer.builder("beamwright.task.time")
                        .description("A worker's time for a task")
                        .tag("kind", kind)
                        .serviceLevelObjectives(TimeBuckets.bounds())
                        .register(registry),
                Timer.builder("beamwright.task.queue.wait")
                        .description("A task's time from submission to result, less the worker's")
                        .tag("kind", kind)
                        .serviceLevelObjectives(TimeBuckets.bounds())
                        .register(registry),
                Timer.builder("beamwright.task.think")
                        .description("The coordinator's own time before it submitted a task")
                        .tag("kind", kind)
                        .register(registry),
                DistributionSummary.builder("beamwright.task.width")
                        .description("A job's unfinished tasks when it submitted one")
                        .tag("kind", kind)
                        .register(registry));
    }
}
