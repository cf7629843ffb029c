package org.beamwright.bench.cluster;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.beamwright.formats.text.Decimals;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.KafkaAccess;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code beamwright bench saturation}. */
@Command(
        name = "saturation",
        sortOptions = false,
        description = "Measures how busy many workers stay on a real broker, with simulated task times.",
        footer = {"%nExample:", "  beamwright bench saturation --workers 64,256 --task-ms 1000,100"})
public final class SaturationBench implements Callable<Integer> {
    private static final String LAYOUT = "%7s %5s %8s %8s %7s %12s %13s %13s%n";

    @Option(names = "--workers", paramLabel = "N", split = ",", description = "Single-threaded workers (default: 64).")
    private int[] workers = {64};

    @Option(
            names = "--task-ms",
            paramLabel = "MS",
            split = ",",
            description = "Mean times of a task (default: 1000,250,50).")
    private int[] taskMillis = {1000, 250, 50};

    @Option(
            names = "--jobs",
            paramLabel = "N",
            description = "Searches that run at once (default: half as many as workers).")
    private @Nullable Integer jobs;

    @Option(names = "--seconds", paramLabel = "S", description = "How long each row is measured (default: 15).")
    private int seconds = 15;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        out.printf(
                LAYOUT,
                "workers",
                "jobs",
                "task ms",
                "tasks/s",
                "busy %",
                "idle ms/task",
                "broker cores",
                "client cores");
        try (Processes processes = new Processes()) {
            KafkaAccess access = processes.startBroker();
            try (NapCluster cluster = new NapCluster(access)) {
                for (int count : IntStream.of(workers).sorted().toArray()) {
                    cluster.growTo(count);
                    for (int millis : taskMillis) {
                        out.printf(LAYOUT, measure(processes, cluster, count, millis))
                                .flush();
                    }
                }
            }
        }
        return 0;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Each job ends by being interrupted.
    private Object[] measure(Processes processes, NapCluster cluster, int count, int millis) {
        int jobCount = Objects.requireNonNullElse(jobs, Math.max(1, count / 2));
        ExecutorService searches = Executors.newCachedThreadPool(Daemons.named("job"));
        try {
            IntStream.range(0, jobCount)
                    .forEach(seed -> searches.submit(() -> cluster.runJob(1_000_000, millis, 0, seed)));
            // Until the tasks are out of step, so that as much work runs into the interval as runs out of it.
            Daemons.pause(Duration.ofMillis(2000 + 3L * millis));
            cluster.takeTimings();
            long start = System.nanoTime();
            double napped = cluster.nappedSeconds();
            double brokerCpu = processes.brokerCpuSeconds();
            double clientCpu = Processes.cpuSeconds(ProcessHandle.current());
            Daemons.pause(Duration.ofSeconds(seconds));
            double elapsed = (System.nanoTime() - start) / 1e9;
            double busySeconds = cluster.nappedSeconds() - napped;
            int tasks = cluster.takeTimings().size();
            return new Object[] {
                count,
                jobCount,
                millis,
                Math.round(tasks / elapsed),
                Decimals.fixed(100 * busySeconds / (count * elapsed), 1),
                Decimals.fixed(1000 * (count * elapsed - busySeconds) / tasks, 1),
                Decimals.fixed((processes.brokerCpuSeconds() - brokerCpu) / elapsed, 2),
                Decimals.fixed((Processes.cpuSeconds(ProcessHandle.current()) - clientCpu) / elapsed, 2)
            };
        } finally {
            searches.shutdownNow();
        }
    }
}
