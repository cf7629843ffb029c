package org.beamwright.bench.cluster;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.core.InputException;
import org.beamwright.core.task.Workers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Lets one job's short tasks pass another's long one, on a broker with Kafka's defaults. */
@Command(
        name = "long-task",
        description = "Runs many short tasks past one long task, on a broker with Kafka's defaults.",
        footer = {"%nExample:", "  bench long-task --tasks 10000 --seconds 300"})
public final class LongTaskBench implements Callable<Integer> {
    private static final int WORKERS = 4;

    @Option(names = "--tasks", paramLabel = "N", description = "Short tasks, of 1 ms each (default: 10000).")
    private int tasks = 10_000;

    @Option(names = "--seconds", paramLabel = "S", description = "The long task's time (default: 300).")
    private int seconds = 300;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (tasks < 1 || tasks > 1_000_000 || seconds < 1 || seconds > 86_400) {
            throw new InputException("--tasks must be from 1 to 1000000, and --seconds from 1 to 86400");
        }
        try (StockKafka kafka = new StockKafka();
                NapCluster cluster = new NapCluster(kafka.connect())) {
            cluster.growTo(WORKERS);
            return overtake(cluster) ? 0 : 1;
        }
    }

    private boolean overtake(NapCluster cluster) {
        PrintWriter out = spec.commandLine().getOut();
        try (KafkaWorkers slowJob = cluster.job();
                KafkaWorkers quickJob = cluster.job()) {
            long began = System.nanoTime();
            CompletableFuture<Long> slow = slowJob.submit(new Nap(0, 1000 * seconds));
            double[] endSeconds = IntStream.range(0, tasks)
                    .mapToObj(
                            n -> quickJob.submit(new Nap(n, 1)).thenApply(millis -> (System.nanoTime() - began) / 1e9))
                    .toList()
                    .stream()
                    .mapToDouble(Workers::await)
                    .sorted()
                    .toArray();
            boolean passed = !slow.isDone();
            out.printf(
                    Locale.ROOT,
                    "%d short tasks ended in %.0f s, %s the long one; the longest pause was %.1f s%n",
                    tasks,
                    endSeconds[tasks - 1],
                    passed ? "before" : "AFTER",
                    IntStream.range(1, tasks)
                            .mapToDouble(n -> endSeconds[n] - endSeconds[n - 1])
                            .max()
                            .orElse(0));
            out.flush();
            Workers.await(slow);
            out.printf(
                    Locale.ROOT,
                    "the long task ended after %.0f s; %.0f tasks were sent again, and none failed%n",
                    (System.nanoTime() - began) / 1e9,
                    cluster.retries());
            out.flush();
            return passed && cluster.retries() == 0;
        }
    }
}
