package org.beamwright.worker;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.beamwright.core.task.Workspace;
import org.beamwright.proto.TaskKinds;
import org.beamwright.proto.kafka.TimeBuckets;

/** What a worker shows to Prometheus. */
final class WorkerMetrics {
    private final Map<String, Timer> timeByKind = new HashMap<>();
    private final Counter redeliveries;
    private final Counter deadLetters;
    private int busyThreads;
    private double busySeconds;
    private long countedToNanos = System.nanoTime();

    WorkerMetrics(MeterRegistry registry, TaskKinds kinds, WorkerSettings settings, Workspace workspace) {
        for (String kind : kinds.names()) {
            timeByKind.put(
                    kind,
                    Timer.builder("beamwright.worker.task.time")
                            .description("Time to compute a task")
                            .tag("kind", kind)
                            .serviceLevelObjectives(TimeBuckets.bounds())
                            .register(registry));
        }
        redeliveries = Counter.builder("beamwright.worker.redeliveries")
                .description("Tasks taken that had been handed out before")
                .register(registry);
        deadLetters = Counter.builder("beamwright.worker.dead.letters")
                .description("Tasks given up")
                .register(registry);
        Gauge.builder("beamwright.worker.threads", settings::threads)
                .description("Tasks that it can run at once")
                .register(registry);
        FunctionCounter.builder("beamwright.worker.busy", this, WorkerMetrics::busySeconds)
                .baseUnit("seconds")
                .description("Thread time spent on tasks, the running ones included")
                .register(registry);
        FunctionCounter.builder("beamwright.worker.cache.hits", workspace, Workspace::cacheHits)
                .description("Look-ups that the beam cache answered")
                .register(registry);
        FunctionCounter.builder("beamwright.worker.cache.misses", workspace, Workspace::cacheMisses)
                .description("Look-ups that had to be computed")
                .register(registry);
        Gauge.builder("beamwright.worker.cache", workspace::cacheBytes)
                .baseUnit("bytes")
                .description("The size of the beam cache")
                .register(registry);
    }

    synchronized void began(DeliveredTask delivery) {
        busySeconds();
        busyThreads++;
        if (delivery.count() > 1) {
            redeliveries.increment();
        }
    }

    synchronized void ended() {
        busySeconds();
        busyThreads--;
    }

    void succeeded(String kind, Duration time) {
        Objects.requireNonNull(timeByKind.get(kind)).record(time);
    }

    void deadLettered() {
        deadLetters.increment();
    }

    private synchronized double busySeconds() {
        long now = System.nanoTime();
        busySeconds += busyThreads * ((now - countedToNanos) / 1e9);
        countedToNanos = now;
        return busySeconds;
    }
}
