package org.beamwright.bench.cluster;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.beamwright.coordinator.capacity.JobShape;
import org.beamwright.coordinator.cluster.Cluster;
import org.beamwright.coordinator.cluster.ClusterSettings;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.coordinator.cluster.TaskTiming;
import org.beamwright.core.selection.SearchMethod;
import org.beamwright.core.selection.Tuning;
import org.beamwright.core.task.Workers;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kinds.StandardKinds;
import org.beamwright.worker.Worker;
import org.beamwright.worker.WorkerSettings;

/** The real coordinator and real workers, each with its own connections, in this process and with naps for tasks. */
final class NapCluster implements AutoCloseable {
    /** As many as a search has in flight by default. */
    static final int WINDOW = Tuning.of(SearchMethod.RESPONSE_SURFACE).window();

    private final KafkaAccess access;

    private final List<TaskTiming> timings = Collections.synchronizedList(new ArrayList<>());
    private final List<Worker> workers = new ArrayList<>();
    private final LongAdder nappedMillis = new LongAdder();
    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final Cluster cluster;

    NapCluster(KafkaAccess access) {
        this.access = access;
        cluster = new Cluster(
                CompletableFuture.completedFuture(access),
                new ClusterSettings(
                        Nap.KINDS,
                        meters,
                        System.err::println,
                        timings::add,
                        Optional.of(Duration.ofSeconds(30)),
                        ClusterSettings.LOST_AFTER));
    }

    KafkaWorkers job() {
        return cluster.workers(UUID.randomUUID().toString());
    }

    double retries() {
        return meters.get("beamwright.task.retries").counters().stream()
                .mapToDouble(Counter::count)
                .sum();
    }

    /** Adds single-threaded workers up to the number, and waits until all of them take tasks. */
    void growTo(int count) {
        while (workers.size() < count) {
            workers.add(new Worker(
                    access,
                    Nap.KINDS,
                    WorkerSettings.of("worker-" + workers.size(), 1),
                    new CompositeMeterRegistry(),
                    System.err::println));
        }
        for (int round = 0; workers.stream().anyMatch(worker -> worker.tasksDone() == 0); round++) {
            if (round == 100) {
                throw new IllegalStateException("some of the " + count + " workers get no task");
            }
            try (KafkaWorkers job = job()) {
                IntStream.range(0, 2 * count)
                        .mapToObj(n -> job.submit(new Nap(n, 300)))
                        .toList()
                        .forEach(Workers::await);
            }
        }
    }

    /** Acts as a plan does: a search that uses its results in order, and then one long task. */
    void runJob(int evaluations, double taskMillis, double finishMillis, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        try (KafkaWorkers job = job()) {
            Deque<CompletableFuture<Void>> window = new ArrayDeque<>();
            for (int n = 0; n < evaluations; n++) {
                window.add(job.submit(Nap.around(n, taskMillis, random)).thenAccept(nappedMillis::add));
                if (window.size() == WINDOW) {
                    Workers.await(window.remove());
                }
            }
            window.forEach(Workers::await);
            nappedMillis.add(job.run(Nap.around(evaluations, finishMillis, random)));
        }
    }

    /** Acts as a recorded job did, with sleeps for the workers' and the coordinator's times, and returns how long it took. */
    double replaySeconds(JobShape recorded) {
        long beganNanos = System.nanoTime();
        try (KafkaWorkers job = job()) {
            List<CompletableFuture<Long>> results = new ArrayList<>();
            for (JobShape.Step step : recorded.steps()) {
                IntStream.range(0, step.after())
                        .filter(n -> step.kind().equals(TaskTiming.END)
                                || !StandardKinds.isAwaitedLast(
                                        recorded.steps().get(n).kind()))
                        .forEach(n -> Workers.await(results.get(n)));
                Daemons.pause(Duration.ofMillis(Math.round(1000 * step.thinkSeconds())));
                results.add(job.submit(Nap.like(step, results.size())));
            }
            results.forEach(Workers::await);
        }
        return (System.nanoTime() - beganNanos) / 1e9;
    }

    /** Returns the time that jobs' finished tasks were to take, without anything that the worker added. */
    double nappedSeconds() {
        return nappedMillis.sum() / 1000.0;
    }

    /** Returns the timings since the last call. */
    List<TaskTiming> takeTimings() {
        synchronized (timings) {
            List<TaskTiming> taken = List.copyOf(timings);
            timings.clear();
            return taken;
        }
    }

    @Override
    public void close() {
        cluster.close();
        List<Thread> closing = workers.stream()
                .map(worker -> Daemons.start("close", worker::close))
                .toList();
        long deadline = System.nanoTime() + Duration.ofSeconds(20).toNanos();
        closing.forEach(thread -> Daemons.join(thread, deadline));
    }
}
