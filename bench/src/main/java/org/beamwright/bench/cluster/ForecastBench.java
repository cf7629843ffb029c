package org.beamwright.bench.cluster;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.beamwright.coordinator.capacity.Capacity;
import org.beamwright.coordinator.capacity.Forecast;
import org.beamwright.coordinator.capacity.JobShape;
import org.beamwright.coordinator.capacity.Load;
import org.beamwright.core.task.Workers;
import org.beamwright.formats.text.Decimals;
import org.beamwright.proto.kafka.Daemons;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code beamwright bench forecast}. */
@Command(
        name = "forecast",
        description =
                "Records simulated jobs on 4 workers, lets `capacity` predict other loads on 16 and 64, and then runs them.",
        footer = {"%nExample:", "  beamwright bench forecast"})
public final class ForecastBench implements Callable<Integer> {
    private static final String LAYOUT = "%-22s %7s %10s %12s %11s %8s%n";
    private static final int EVALUATIONS = 24;
    private static final double TASK_MILLIS = 300;
    private static final double FINISH_MILLIS = 1200;
    private static final int JOBS_AT_ONCE = 32;
    private static final int STEADY_JOBS = 150;

    @Spec
    private CommandSpec spec;

    /** No two jobs have the same times. */
    private long seed;

    @Override
    public Integer call() throws IOException {
        spec.commandLine()
                .getOut()
                .printf(LAYOUT, "load", "workers", "percentile", "predicted s", "measured s", "error %");
        try (Processes processes = new Processes();
                NapCluster cluster = new NapCluster(processes.startBroker())) {
            cluster.growTo(4);
            cluster.takeTimings();
            run(cluster, new double[8]);
            List<JobShape> recorded = JobShape.of(cluster.takeTimings());
            cluster.growTo(16);
            compare(cluster, recorded, 16, new Load.Burst(1), "1 job");
            compare(cluster, recorded, 16, new Load.Burst(16), "16 jobs at once");
            cluster.growTo(64);
            compare(cluster, recorded, 64, new Load.Burst(50), "50 jobs at once");
            compare(cluster, recorded, 64, new Load.Steady(18_000), "18000 jobs an hour");
        }
        return 0;
    }

    private void compare(NapCluster cluster, List<JobShape> recorded, int workers, Load load, String name) {
        Forecast predicted = new Capacity(recorded, load, 1, JOBS_AT_ONCE, Capacity.HANDOVER_SECONDS)
                .on(workers)
                .orElseThrow();
        Forecast measured = run(cluster, load.arrivalSeconds(STEADY_JOBS, new SplittableRandom(2)));
        for (int percent : measured.latencySeconds().length == 1 ? List.of(50) : List.of(50, 95)) {
            double expected = predicted.percentileSeconds(percent);
            double found = measured.percentileSeconds(percent);
            spec.commandLine()
                    .getOut()
                    .printf(
                            LAYOUT,
                            name,
                            workers,
                            percent,
                            Decimals.fixed(expected, 2),
                            Decimals.fixed(found, 2),
                            Decimals.fixed(100 * (expected - found) / found, 1))
                    .flush();
        }
    }

    private Forecast run(NapCluster cluster, double[] arrivalSeconds) {
        ExecutorService places = Executors.newFixedThreadPool(JOBS_AT_ONCE, Daemons.named("job"));
        List<CompletableFuture<Double>> latencies = new ArrayList<>();
        long start = System.nanoTime();
        for (double seconds : arrivalSeconds) {
            long arrival = start + (long) (seconds * 1e9);
            long jobSeed = ++seed;
            Daemons.pause(Duration.ofNanos(Math.max(0, arrival - System.nanoTime())));
            latencies.add(CompletableFuture.supplyAsync(
                    () -> {
                        cluster.runJob(EVALUATIONS, TASK_MILLIS, FINISH_MILLIS, jobSeed);
                        return (System.nanoTime() - arrival) / 1e9;
                    },
                    places));
        }
        places.shutdown();
        return new Forecast(
                latencies.stream().mapToDouble(Workers::await).sorted().toArray(), Double.NaN);
    }
}
