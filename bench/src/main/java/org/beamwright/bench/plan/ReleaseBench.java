package org.beamwright.bench.plan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.beamwright.bench.Programs;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.core.Parallel;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.planning.PlanSettings;
import org.beamwright.core.protocol.Matching;
import org.beamwright.core.protocol.StructureMatcher;
import org.beamwright.core.selection.EvaluateBeams;
import org.beamwright.core.task.Workspace;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.cases.CaseReader;
import org.beamwright.formats.cases.LoadedCase;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.protocol.ProtocolFile;
import org.beamwright.formats.text.Decimals;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code beamwright bench release}. */
@Command(
        name = "release",
        sortOptions = false,
        description =
                "Times pencil-beam plans by two installations in turn, from launch to exit, and compares the beams that they choose.",
        footer = {
            "%nExample:",
            "  beamwright bench release --earlier ../old/beamwright neck,head-and-neck lung-xio,lung,PTV-1=PTV"
        })
public final class ReleaseBench implements Callable<Integer> {
    private static final String LAYOUT = "%-12s %10s %8s %9s %17s%n";

    @Parameters(
            arity = "1..*",
            paramLabel = "CASE[,PROTOCOL[,ROI=NAME...]]",
            description = "The cases, each with any protocol and --map of its own.")
    private List<String> cases = List.of();

    @Option(
            names = "--earlier",
            required = true,
            paramLabel = "LAUNCHER",
            description = "The beamwright to compare with, already built.")
    private Path earlier;

    @Option(
            names = "--now",
            paramLabel = "LAUNCHER",
            description = "The beamwright to measure, already built (default: ${DEFAULT-VALUE}).")
    private Path now = Path.of("./beamwright");

    @Option(
            names = "--protocol",
            paramLabel = "P",
            description = "For cases that name none (default: ${DEFAULT-VALUE}).")
    private String protocol = "openkbp";

    @Spec
    private CommandSpec spec;

    private record Case(Path path, String protocol, List<String> maps) {}

    private record Run(double seconds, List<Beam> beams) {}

    @Override
    public Integer call() throws IOException, InterruptedException {
        spec.commandLine().getOut().printf(LAYOUT, "case", "earlier s", "now s", "speed-up", "objective change %");
        double earlierSeconds = 0;
        double nowSeconds = 0;
        double changes = 0;
        for (Case each : cases.stream().map(this::parse).toList()) {
            Run before = plan(earlier, each);
            Run after = plan(now, each);
            double change = objectiveChange(each, before, after);
            print(String.valueOf(each.path.getFileName()), before.seconds, after.seconds, change);
            earlierSeconds += before.seconds;
            nowSeconds += after.seconds;
            changes += change;
        }
        print("mean", earlierSeconds / cases.size(), nowSeconds / cases.size(), changes / cases.size());
        return 0;
    }

    private Case parse(String text) {
        List<String> parts = List.of(text.split(",", -1));
        return new Case(
                Path.of(parts.get(0)),
                parts.size() > 1 ? parts.get(1) : protocol,
                parts.stream().skip(2).toList());
    }

    private static Run plan(Path launcher, Case each) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(launcher.toString(), "plan", each.path.toString(), "--protocol", each.protocol));
        each.maps.forEach(map -> command.addAll(List.of("--map", map)));
        // Release 0.1.0 plans by the pencil beam, and has no option to say so.
        if (output(List.of(launcher.toString(), "plan", "--help")).contains("--engine")) {
            command.addAll(List.of("--engine", "pencil-beam"));
        }
        Path out = Files.createTempDirectory("beamwright-bench");
        try {
            command.addAll(List.of("--out", out.toString()));
            long beganNanos = System.nanoTime();
            output(command);
            return new Run(
                    (System.nanoTime() - beganNanos) / 1e9,
                    PlanFolder.summary(out).beams().stream()
                            .map(beam -> new Beam(beam.gantry(), beam.couch(), beam.collimator()))
                            .toList());
        } finally {
            Folders.delete(out);
        }
    }

    private static String output(List<String> command) throws IOException, InterruptedException {
        return Programs.output(new ProcessBuilder(command).redirectErrorStream(true));
    }

    /** A plan's own objective is of the penalties that its rounds ended with, so both sets are solved again under the same ones. */
    private static double objectiveChange(Case each, Run before, Run after) {
        LoadedCase loaded = CaseReader.read(each.path, CaseOptions.defaults());
        Matching matching = StructureMatcher.match(
                loaded.patient(),
                loaded.outlines(),
                ProtocolFile.read(each.protocol),
                each.maps.stream()
                        .map(map -> map.split("=", 2))
                        .collect(Collectors.toMap(map -> map[0], map -> map[1])));
        PlanningCase planningCase = PlanningCase.centred(matching.patient(), matching.protocol(), BeamModel.builtIn());
        Workspace workspace = new Workspace(Parallel.allCores(), 1L << 30);
        ToDoubleFunction<Run> objective = run -> EvaluateBeams.of(
                        planningCase,
                        new Resolution(PlanSettings.defaults().beamletMm(), 0),
                        run.beams,
                        EvaluateBeams.Effort.FULL_KERNEL)
                .run(workspace)
                .value()
                .objective();
        return objective.applyAsDouble(after) / objective.applyAsDouble(before) - 1;
    }

    private void print(String name, double earlierSeconds, double nowSeconds, double change) {
        spec.commandLine()
                .getOut()
                .printf(
                        LAYOUT,
                        name,
                        Decimals.fixed(earlierSeconds, 1),
                        Decimals.fixed(nowSeconds, 1),
                        Decimals.fixed(earlierSeconds / nowSeconds, 2),
                        Decimals.fixed(100 * change, 2))
                .flush();
    }
}
