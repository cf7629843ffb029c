package org.beamwright.cli.plan;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.beamwright.cli.cluster.ClusterOptions;
import org.beamwright.cli.cluster.ClusterSession;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.planning.Plan;
import org.beamwright.core.planning.PlanSettings;
import org.beamwright.core.planning.Planner;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.plan.PlanSummary;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code repeat} command. */
@Command(
        name = "repeat",
        description =
                "Plans again from a plan's folder alone, and says whether the plan is the same (status 0) or not (1). It writes nothing.",
        sortOptions = false,
        footer = {"", "Example:", "  beamwright repeat out --broker localhost:9092"})
public final class RepeatCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "PLAN_DIR", description = "A folder that plan wrote.")
    private Path folder;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public Integer call() {
        PlanFolder earlier = PlanFolder.open(folder);
        PlanSettings settings = earlier.settings();
        if (earlier.summary().search().finishedEarly()) {
            // Where a clock or a key ended the search, only what follows it can be repeated.
            spec.commandLine().getErr().println("The search was ended early, so its beams are taken as they are.");
            settings = asFound(earlier.summary(), settings);
        }
        Plan plan = plan(earlier, settings);
        double worstGy = IntStream.range(0, plan.doseGy().length)
                .mapToDouble(voxel -> Math.abs(plan.doseGy()[voxel] - earlier.doseGy()[voxel]))
                .max()
                .orElseThrow();
        boolean same = worstGy == 0 && Json.text(plan.treatment()).equals(Json.text(earlier.treatment()));
        spec.commandLine()
                .getOut()
                .println(
                        same
                                ? "The same plan: beams, segments, monitor units and dose are identical."
                                : "Another plan: beams "
                                        + PlanSummary.anglesText(plan) + " against "
                                        + earlier.summary().anglesText() + "; the doses differ by up to "
                                        + Decimals.significant(worstGy, 3) + " Gy.");
        spec.commandLine().getOut().flush();
        return same ? 0 : 1;
    }

    private static PlanSettings asFound(PlanSummary summary, PlanSettings settings) {
        if (!summary.arcs().isEmpty()) {
            return settings.withTechnique(settings.technique()
                    .withArcs(summary.arcs().stream()
                            .map(PlanSummary.ArcAngles::arc)
                            .toList()));
        }
        return settings.withSearch(SearchSettings.ofFixed(summary.beams().stream()
                        .map(beam -> new Beam(beam.gantry(), beam.couch(), beam.collimator()))
                        .toList())
                .withCandidates(settings.search().candidates()));
    }

    private Plan plan(PlanFolder earlier, PlanSettings settings) {
        try (ClusterSession session = cluster.open();
                KafkaWorkers workers = session.workers();
                TerminalProgress progress =
                        TerminalProgress.on(spec.commandLine().getErr())) {
            return Planner.plan(earlier.shapes(), earlier.protocol(), earlier.model(), settings, workers, progress)
                    .plan();
        }
    }
}
