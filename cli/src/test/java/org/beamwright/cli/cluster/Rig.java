package org.beamwright.cli.cluster;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.beamwright.coordinator.cluster.Cluster;
import org.beamwright.coordinator.cluster.ClusterSettings;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.coordinator.cluster.TaskTiming;
import org.beamwright.proto.Payload;
import org.beamwright.proto.TaskKinds;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Tails;
import org.beamwright.worker.Worker;
import org.beamwright.worker.WorkerSettings;

/** A coordinator and its workers in this process, for one scenario. */
final class Rig implements AutoCloseable {
    final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    final List<String> notices = new CopyOnWriteArrayList<>();
    final List<TaskTiming> timings = new CopyOnWriteArrayList<>();
    final Cluster cluster;

    private final KafkaAccess access;
    private final List<Worker> workers = new ArrayList<>();

    Rig(KafkaAccess access) {
        this(access, Probe.KINDS, ClusterSettings.LOST_AFTER);
    }

    Rig(KafkaAccess access, TaskKinds kinds, Duration lostAfter) {
        this.access = access;
        cluster = new Cluster(
                CompletableFuture.completedFuture(access),
                new ClusterSettings(kinds, registry, notices::add, timings::add, Optional.empty(), lostAfter));
    }

    Worker addWorker(int threads) {
        return addWorker(threads, Probe.KINDS);
    }

    Worker addWorker(int threads, TaskKinds kinds) {
        // Prometheus allows one meter of a name, so only the first worker is seen.
        PrometheusMeterRegistry meters =
                workers.isEmpty() ? registry : new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        Worker worker = new Worker(
                access, kinds, WorkerSettings.of("worker-" + workers.size(), threads), meters, message -> {});
        workers.add(worker);
        return worker;
    }

    KafkaWorkers job() {
        return cluster.workers(UUID.randomUUID().toString());
    }

    double retries(String reason) {
        return registry.get("beamwright.task.retries")
                .tag("reason", reason)
                .counter()
                .count();
    }

    /** Returns the topic's records that have the key. */
    <M extends Message> List<M> records(String topic, String key, Parser<M> parser) {
        List<M> found = new ArrayList<>();
        Tails.scan(access, topic, Instant.EPOCH, record -> {
            if (Probe.text(record.key()).equals(key)) {
                found.add(new Payload(ByteString.copyFrom(record.value())).as(parser));
            }
        });
        return found;
    }

    /** Once the marking task has started, lets another job's tasks pass it on a new worker. */
    void overtake(Path marks) {
        until(() -> !Probe.starts(marks).isEmpty());
        addWorker(2);
        KafkaWorkers other = job();
        IntStream.range(0, 130)
                .mapToObj(n -> other.submit(Probe.sleep(0, n)))
                .toList()
                .forEach(CompletableFuture::join);
    }

    /** Waits for the condition; the test's own time limit ends the wait. */
    static void until(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            Daemons.pause(Duration.ofMillis(25));
        }
    }

    @Override
    public void close() {
        cluster.close();
        workers.stream()
                .map(worker -> Daemons.start("close", worker::close))
                .toList()
                .forEach(thread -> Daemons.join(
                        thread, System.nanoTime() + Duration.ofMinutes(1).toNanos()));
    }
}
