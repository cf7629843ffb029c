package org.beamwright.cli.cluster;

import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.beamwright.coordinator.cluster.Cluster;
import org.beamwright.coordinator.cluster.ClusterSettings;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.core.fluence.kernel.KernelWarmUp;
import org.beamwright.core.task.Workers;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.worker.Worker;
import org.beamwright.worker.WorkerSettings;

/** A command's cluster: an outside one, or a broker and a worker in this process. */
public final class ClusterSession implements AutoCloseable {
    private final CompletableFuture<KafkaAccess> access;
    private final CompletableFuture<RuntimeException> failure;
    private final Cluster cluster;
    private final TimesFile times;
    private final Consumer<Cluster> stop;
    private final AtomicBoolean closed = new AtomicBoolean();

    @SuppressWarnings("FutureReturnValueIgnored") // Failing the jobs cannot itself fail.
    private ClusterSession(
            CompletableFuture<KafkaAccess> access,
            CompletableFuture<RuntimeException> failure,
            ClusterSettings settings,
            TimesFile times,
            Consumer<Cluster> stop) {
        this.access = access;
        this.failure = failure;
        this.times = times;
        this.stop = stop;
        cluster = new Cluster(access, settings);
        failure.thenAccept(cluster::fail);
    }

    static ClusterSession remote(KafkaAccess access, ClusterSettings settings, TimesFile times) {
        return new ClusterSession(
                CompletableFuture.completedFuture(access), new CompletableFuture<>(), settings, times, Cluster::close);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A worker that failed to start has nothing to close.
    static ClusterSession embedded(
            EmbeddedBroker broker,
            boolean lasting,
            UnaryOperator<KafkaAccess> prepare,
            WorkerSettings workerSettings,
            ClusterSettings settings,
            TimesFile times) {
        KernelWarmUp.start();
        CompletableFuture<KafkaAccess> access = broker.whenReady().thenApply(prepare);
        // A one-off command ends with the reason itself; the retries before it would only be noise.
        Consumer<String> log = lasting ? settings.notices() : message -> {};
        CompletableFuture<Worker> worker = access.thenApply(
                ready -> new Worker(ready, settings.kinds(), workerSettings, settings.registry(), log));
        Consumer<Cluster> stop = cluster -> {
            cluster.close();
            worker.thenAccept(Worker::close);
            broker.close();
        };
        // A temporary broker holds nothing of value, so the command need not wait for it: exit removes its folder.
        return new ClusterSession(
                access,
                broker.whenFailed(),
                settings,
                times,
                lasting ? stop : cluster -> Daemons.start("stop", () -> stop.accept(cluster)));
    }

    /** Opens a new job. Its tasks may be submitted at once, and leave when the broker is up. */
    public KafkaWorkers workers() {
        return cluster.workers(UUID.randomUUID().toString());
    }

    public Cluster cluster() {
        return cluster;
    }

    /** Waits until the broker is up. */
    public KafkaAccess access() {
        return Workers.await(access);
    }

    /** Completes with the reason if the embedded broker cannot go on, as when its disk is full. */
    public CompletableFuture<RuntimeException> whenBrokerFails() {
        return failure.copy();
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            stop.accept(cluster);
            times.write();
        }
    }
}
