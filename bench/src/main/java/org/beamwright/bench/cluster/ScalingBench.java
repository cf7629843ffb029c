package org.beamwright.bench.cluster;

import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.beamwright.coordinator.capacity.Capacity;
import org.beamwright.coordinator.capacity.JobShape;
import org.beamwright.coordinator.capacity.Load;
import org.beamwright.coordinator.cluster.Cluster;
import org.beamwright.coordinator.cluster.ClusterSettings;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.coordinator.cluster.TaskTiming;
import org.beamwright.coordinator.plan.PlanJob;
import org.beamwright.coordinator.plan.PlanRequest;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.planning.PlanSettings;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.task.Progress;
import org.beamwright.formats.cases.CaseFiles;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.protocol.ProtocolFile;
import org.beamwright.formats.text.Decimals;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kinds.StandardKinds;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code beamwright bench scaling}. */
@Command(
        name = "scaling",
        sortOptions = false,
        description =
                "Plans a case on two single-threaded worker processes and on one, and holds capacity's forecasts against those and against sleeping workers.",
        footer = {"%nExample:", "  beamwright bench scaling ../shared/data/openkbp/pt_1 --protocol openkbp"})
public final class ScalingBench implements Callable<Integer> {
    private static final String LAYOUT = "%-9s %7s %11s %11s %8s %9s%n";
    private static final int MANY_WORKERS = 32;

    @Parameters(paramLabel = "CASE", description = "As for plan.")
    private Path casePath;

    @Option(names = "--protocol", paramLabel = "P", required = true, description = "A file or a built-in name.")
    private String protocol;

    @Option(names = "--budget", paramLabel = "N", description = "Beam sets in the search (default: as in a plan).")
    private int budget;

    @Option(
            names = "--warm-up",
            paramLabel = "N",
            description = "Plans that run first, and are not timed (default: 1).")
    private int warmUps = 1;

    @Spec
    private CommandSpec spec;

    private final List<TaskTiming> timings = Collections.synchronizedList(new ArrayList<>());
    private int runs;

    @Override
    public Integer call() throws IOException {
        double onTwo;
        double onOne;
        try (Processes processes = new Processes()) {
            KafkaAccess access = processes.startBroker();
            processes.startWorker(access);
            Process second = processes.startWorker(access);
            try (Cluster cluster = new Cluster(
                    CompletableFuture.completedFuture(access),
                    new ClusterSettings(
                            StandardKinds.all(),
                            new CompositeMeterRegistry(),
                            spec.commandLine().getErr()::println,
                            timings::add,
                            Optional.of(Duration.ofSeconds(30)),
                            ClusterSettings.LOST_AFTER))) {
                // A cluster runs for days, so the time that Java takes to compile its code is not compared.
                IntStream.range(0, warmUps).forEach(n -> planSeconds(cluster, processes.scratch()));
                onTwo = planSeconds(cluster, processes.scratch());
                second.destroy();
                second.onExit().join();
                onOne = planSeconds(cluster, processes.scratch());
            }
        }
        JobShape recorded = JobShape.of(timings).get(0);
        spec.commandLine()
                .getOut()
                .printf(LAYOUT, "tasks", "workers", "forecast s", "measured s", "error %", "speed-up");
        print("real", 1, recorded, onOne, onOne);
        print("real", 2, recorded, onTwo, onOne);
        try (Processes processes = new Processes();
                NapCluster sleeping = new NapCluster(processes.startBroker())) {
            sleeping.growTo(MANY_WORKERS);
            print("sleeping", MANY_WORKERS, recorded, sleeping.replaySeconds(recorded), onOne);
        }
        printParts(recorded);
        return 0;
    }

    /** Under a new protocol's name the case is one that no worker has seen, so each plan computes its beams afresh. */
    private double planSeconds(Cluster cluster, Path scratch) {
        Protocol given = ProtocolFile.read(protocol);
        Protocol renamed = new Protocol(
                "run " + ++runs, given.fractions(), given.structures(), given.smoothness(), given.spatial());
        PlanRequest request = new PlanRequest(
                renamed,
                Map.of(),
                BeamModel.builtIn(),
                PlanSettings.defaults().withSearch(SearchSettings.defaults().withBudget(budget)),
                false,
                List.of());
        timings.clear();
        long beganNanos = System.nanoTime();
        try (KafkaWorkers workers = cluster.workers(renamed.name())) {
            PlanJob.prepare("case", new CaseFiles(casePath, CaseOptions.defaults()), request)
                    .run(workers, Progress.SILENT, scratch.resolve("plan-" + runs));
            workers.recordEnd();
        }
        return (System.nanoTime() - beganNanos) / 1e9;
    }

    private void print(String tasks, int workers, JobShape recorded, double measuredSeconds, double onOneSeconds) {
        double forecastSeconds = new Capacity(List.of(recorded), new Load.Burst(1), 1, 1, Capacity.HANDOVER_SECONDS)
                .on(workers)
                .orElseThrow()
                .meanSeconds();
        spec.commandLine()
                .getOut()
                .printf(
                        LAYOUT,
                        tasks,
                        workers,
                        Decimals.fixed(forecastSeconds, 1),
                        Decimals.fixed(measuredSeconds, 1),
                        Decimals.fixed(100 * (forecastSeconds / measuredSeconds - 1), 1),
                        Decimals.fixed(onOneSeconds / measuredSeconds, 2))
                .flush();
    }

    private void printParts(JobShape recorded) {
        PrintWriter out = spec.commandLine().getOut();
        out.println("\nOn one worker:");
        recorded.steps().stream()
                .collect(Collectors.groupingBy(JobShape.Step::kind, LinkedHashMap::new, Collectors.toList()))
                .forEach((kind, steps) -> out.printf(
                        "%-18s %4d tasks %6s s, and %5s s in the coordinator%n",
                        kind,
                        steps.size(),
                        Decimals.fixed(
                                steps.stream()
                                        .mapToDouble(JobShape.Step::seconds)
                                        .sum(),
                                1),
                        Decimals.fixed(
                                steps.stream()
                                        .mapToDouble(JobShape.Step::thinkSeconds)
                                        .sum(),
                                1)));
        out.flush();
    }
}
