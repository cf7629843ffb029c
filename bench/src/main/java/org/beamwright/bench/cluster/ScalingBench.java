package org.beamwright.bench.cluster;

import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.beamwright.coordinator.capacity.Capacity;
import org.beamwright.coordinator.capacity.JobShape;
import org.beamwright.coordinator.capacity.Load;
import org.beamwright.coordinator.cluster.Cluster;
import org.beamwright.coordinator.cluster.ClusterSettings;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.coordinator.cluster.TaskTiming;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.planning.PlanSettings;
import org.beamwright.core.planning.Planner;
import org.beamwright.core.protocol.Matching;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.StructureMatcher;
import org.beamwright.core.selection.BeamSelector;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.task.Progress;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.cases.CaseReader;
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
                "Searches a case's beams on two single-threaded worker processes and on one, each time with empty caches.",
        footer = {"%nExample:", "  beamwright bench scaling ../shared/data/openkbp/pt_1 --protocol openkbp"})
public final class ScalingBench implements Callable<Integer> {
    private static final String LAYOUT = "%7s %6s %8s %8s %7s%n";

    @Parameters(paramLabel = "CASE", description = "As for plan.")
    private Path casePath;

    @Option(names = "--protocol", paramLabel = "P", required = true, description = "A file or a built-in name.")
    private String protocol;

    @Option(names = "--budget", paramLabel = "N", description = "Beam sets in each search (default: 150).")
    private int budget = 150;

    @Spec
    private CommandSpec spec;

    private final List<TaskTiming> timings = Collections.synchronizedList(new ArrayList<>());
    private int searches;

    @Override
    public Integer call() throws IOException {
        Matching matched = StructureMatcher.match(
                CaseReader.read(casePath, CaseOptions.defaults()).patient(), ProtocolFile.read(protocol), Map.of());
        PrintWriter out = spec.commandLine().getOut();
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
                // Workers run for days, so the time that Java takes to compile them is left out.
                search(cluster, matched);
                out.printf(LAYOUT, "workers", "tasks", "seconds", "work s", "busy %");
                double two = report(2, search(cluster, matched));
                second.destroy();
                second.onExit().join();
                double one = report(1, search(cluster, matched));
                double predicted = new Capacity(
                                JobShape.of(timings), new Load.Burst(1), 1, 1, Capacity.HANDOVER_SECONDS)
                        .on(2)
                        .orElseThrow()
                        .meanSeconds();
                out.println("two workers are " + Decimals.fixed(one / two, 2) + " times as fast as one");
                out.println("from the times on one, capacity predicts " + Decimals.fixed(predicted, 1) + " s on two ("
                        + Decimals.fixed(100 * (predicted - two) / two, 1) + " %)");
            }
        }
        return 0;
    }

    /** Returns the seconds that it took. Under a new name, the case is one that no worker has seen. */
    private double search(Cluster cluster, Matching matched) {
        Protocol given = matched.protocol();
        Protocol renamed = new Protocol(
                "search " + ++searches, given.fractions(), given.structures(), given.smoothness(), given.spatial());
        PlanSettings settings =
                PlanSettings.defaults().withSearch(SearchSettings.defaults().withBudget(budget));
        PlanningCase planningCase = Planner.check(matched.patient(), renamed, BeamModel.builtIn(), settings);
        timings.clear();
        long start = System.nanoTime();
        try (KafkaWorkers workers = cluster.workers(renamed.name())) {
            BeamSelector.select(planningCase, settings.search(), settings.beamletMm(), workers, Progress.SILENT);
        }
        return (System.nanoTime() - start) / 1e9;
    }

    private double report(int workers, double seconds) {
        double work = timings.stream().mapToDouble(TaskTiming::seconds).sum();
        spec.commandLine()
                .getOut()
                .printf(
                        LAYOUT,
                        workers,
                        timings.size(),
                        Decimals.fixed(seconds, 1),
                        Decimals.fixed(work, 1),
                        Decimals.fixed(100 * work / (workers * seconds), 1))
                .flush();
        return seconds;
    }
}
