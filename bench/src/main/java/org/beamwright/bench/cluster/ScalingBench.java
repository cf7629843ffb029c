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
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.coordinator.capacity.Capacity;
import org.beamwright.coordinator.capacity.JobShape;
import org.beamwright.coordinator.capacity.Load;
import org.beamwright.coordinator.cluster.Cluster;
import org.beamwright.coordinator.cluster.ClusterSettings;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.coordinator.cluster.TaskTiming;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.planning.PlanSettings;
import org.beamwright.core.protocol.Matching;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.StructureMatcher;
import org.beamwright.core.selection.BeamSelector;
import org.beamwright.core.selection.EvaluateBeams;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.selection.Tuning;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;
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
        description = "Evaluates a case's beam sets on two single-threaded worker processes and on one.",
        footer = {"%nExample:", "  beamwright bench scaling ../shared/data/openkbp/pt_1 --protocol openkbp"})
public final class ScalingBench implements Callable<Integer> {
    private static final String LAYOUT = "%-12s %7s %6s %8s %7s %12s %11s %16s%n";

    private record Measured(double seconds, List<TaskTiming> timings) {}

    @Parameters(paramLabel = "CASE", description = "As for plan.")
    private Path casePath;

    @Option(names = "--protocol", paramLabel = "P", required = true, description = "A file or a built-in name.")
    private String protocol;

    @Option(names = "--budget", paramLabel = "N", description = "Beam sets in each row (default: 300, as in a plan).")
    private int budget = 300;

    @Option(
            names = "--warm-up",
            paramLabel = "N",
            description = "Small tasks that run first, before one whole search (default: 2000).")
    private int warmUpTasks = 2000;

    @Spec
    private CommandSpec spec;

    private final List<TaskTiming> timings = Collections.synchronizedList(new ArrayList<>());
    private int runs;

    @Override
    public Integer call() throws IOException {
        Matching matched = StructureMatcher.match(
                CaseReader.read(casePath, CaseOptions.defaults()).patient(), ProtocolFile.read(protocol), Map.of());
        PrintWriter out = spec.commandLine().getOut();
        out.printf(
                LAYOUT,
                "work",
                "workers",
                "tasks",
                "seconds",
                "busy %",
                "workers' cpu",
                "broker cpu",
                "coordinator cpu");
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
                measure("warm-up", 2, processes, cluster, matched, this::warmUp);
                Measured setsOnTwo = measure("evaluations", 2, processes, cluster, matched, this::evaluate);
                Measured fullOnTwo = measure("full size", 2, processes, cluster, matched, this::evaluateInFull);
                Measured searchOnTwo = measure("search", 2, processes, cluster, matched, this::search);
                second.destroy();
                second.onExit().join();
                Measured setsOnOne = measure("evaluations", 1, processes, cluster, matched, this::evaluate);
                Measured fullOnOne = measure("full size", 1, processes, cluster, matched, this::evaluateInFull);
                Measured searchOnOne = measure("search", 1, processes, cluster, matched, this::search);
                compare("evaluations", setsOnOne, setsOnTwo);
                compare("full size", fullOnOne, fullOnTwo);
                compare("search", searchOnOne, searchOnTwo);
            }
        }
        return 0;
    }

    private void warmUp(PlanningCase planningCase, Workers workers) {
        IntStream.range(0, warmUpTasks)
                .mapToObj(n -> workers.submit(new EvaluateBeams(
                        planningCase,
                        new Resolution(20, 20),
                        List.of(Beam.coplanar(0)),
                        EvaluateBeams.Effort.ESTIMATE,
                        List.of(),
                        n)))
                .toList()
                .forEach(Workers::await);
        search(planningCase, workers);
    }

    /** Sets that wait for nothing: random beams from the search's 5° steps, at the search's resolution. */
    private void evaluate(PlanningCase planningCase, Workers workers) {
        Tuning tuning = SearchSettings.defaults().tuning();
        evaluate(planningCase, workers, new Resolution(tuning.beamletMm(), tuning.voxelsPerStructure()), budget);
    }

    /** The same at the final plan's resolution, where the broker's share of the work is small. */
    private void evaluateInFull(PlanningCase planningCase, Workers workers) {
        evaluate(planningCase, workers, new Resolution(PlanSettings.defaults().beamletMm(), 0), budget / 2);
    }

    private void evaluate(PlanningCase planningCase, Workers workers, Resolution resolution, int sets) {
        SplittableRandom random = new SplittableRandom(1);
        Stream.generate(() -> random.ints(0, 72)
                        .distinct()
                        .limit(SearchSettings.DEFAULT_BEAMS)
                        .sorted()
                        .mapToObj(step -> Beam.coplanar(5.0 * step))
                        .toList())
                .limit(sets)
                .map(beams -> workers.submit(
                        EvaluateBeams.of(planningCase, resolution, beams, EvaluateBeams.Effort.ESTIMATE)))
                .toList()
                .forEach(Workers::await);
    }

    private void search(PlanningCase planningCase, Workers workers) {
        BeamSelector.select(
                planningCase,
                SearchSettings.defaults().withBudget(budget),
                PlanSettings.defaults().beamletMm(),
                workers,
                Progress.SILENT);
    }

    /** Under a new name the case is one that no worker has seen, so each row sends it and begins with empty caches. */
    private Measured measure(
            String name,
            int workerCount,
            Processes processes,
            Cluster cluster,
            Matching matched,
            BiConsumer<PlanningCase, Workers> work) {
        Protocol given = matched.protocol();
        Protocol renamed = new Protocol(
                "run " + ++runs, given.fractions(), given.structures(), given.smoothness(), given.spatial());
        PlanningCase planningCase = PlanningCase.centred(matched.patient(), renamed, BeamModel.builtIn());
        timings.clear();
        double workerCpu = processes.workerCpuSeconds();
        double brokerCpu = processes.brokerCpuSeconds();
        double ownCpu = Processes.cpuSeconds(ProcessHandle.current());
        long start = System.nanoTime();
        try (KafkaWorkers workers = cluster.workers(renamed.name())) {
            work.accept(planningCase, workers);
        }
        double seconds = (System.nanoTime() - start) / 1e9;
        double busy = timings.stream().mapToDouble(TaskTiming::seconds).sum() / (workerCount * seconds);
        spec.commandLine()
                .getOut()
                .printf(
                        LAYOUT,
                        name,
                        workerCount,
                        timings.size(),
                        Decimals.fixed(seconds, 1),
                        Decimals.fixed(100 * busy, 1),
                        Decimals.fixed(processes.workerCpuSeconds() - workerCpu, 1),
                        Decimals.fixed(processes.brokerCpuSeconds() - brokerCpu, 1),
                        Decimals.fixed(Processes.cpuSeconds(ProcessHandle.current()) - ownCpu, 1))
                .flush();
        return new Measured(seconds, List.copyOf(timings));
    }

    private void compare(String name, Measured one, Measured two) {
        double predicted = new Capacity(JobShape.of(one.timings()), new Load.Burst(1), 1, 1, Capacity.HANDOVER_SECONDS)
                .on(2)
                .orElseThrow()
                .meanSeconds();
        spec.commandLine()
                .getOut()
                .println(name + ": two workers are " + Decimals.fixed(one.seconds() / two.seconds(), 2)
                        + " times as fast as one; from the times on one, capacity predicts "
                        + Decimals.fixed(predicted, 1) + " s on two ("
                        + Decimals.fixed(100 * (predicted / two.seconds() - 1), 1) + " %)");
    }
}
