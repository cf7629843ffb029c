package org.beamwright.bench.cluster;

import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.beamwright.cli.cluster.EmbeddedBroker;
import org.beamwright.coordinator.cluster.Cluster;
import org.beamwright.coordinator.cluster.ClusterSettings;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.formats.text.Decimals;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.worker.Worker;
import org.beamwright.worker.WorkerSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code beamwright bench startup}. */
@Command(
        name = "startup",
        description = "Measures what the embedded broker and worker add to a command.",
        footer = {"%nExample:", "  beamwright bench startup"})
public final class StartupBench implements Runnable {
    private static final int TRIPS = 200;
    private static final Duration IDLE = Duration.ofSeconds(5);

    @Spec
    private CommandSpec spec;

    private long markNanos;
    private double markCpuSeconds;

    @Override
    public void run() {
        mark();
        try (EmbeddedBroker broker = EmbeddedBroker.temporary()) {
            KafkaAccess access = broker.access();
            report("until the broker is up", 1);
            Worker worker = new Worker(
                    access,
                    Nap.KINDS,
                    WorkerSettings.of("embedded", Runtime.getRuntime().availableProcessors()),
                    new CompositeMeterRegistry(),
                    spec.commandLine().getErr()::println);
            try (worker;
                    Cluster cluster =
                            new Cluster(CompletableFuture.completedFuture(access), ClusterSettings.quiet(Nap.KINDS))) {
                KafkaWorkers job = cluster.workers("startup");
                job.run(new Nap(0, 0));
                report("from then to the first result", 1);
                IntStream.rangeClosed(1, TRIPS).forEach(n -> job.run(new Nap(n, 0)));
                report("each round trip after it", TRIPS);
                Daemons.pause(IDLE);
                report("each second without a task", (int) IDLE.toSeconds());
            }
        }
    }

    private void report(String what, int count) {
        spec.commandLine()
                .getOut()
                .printf(
                        "%-30s %7s ms, %7s ms of processor time%n",
                        what,
                        Decimals.fixed((System.nanoTime() - markNanos) / 1e6 / count, 1),
                        Decimals.fixed(
                                1000 * (Processes.cpuSeconds(ProcessHandle.current()) - markCpuSeconds) / count, 1))
                .flush();
        mark();
    }

    private void mark() {
        markNanos = System.nanoTime();
        markCpuSeconds = Processes.cpuSeconds(ProcessHandle.current());
    }
}
