package org.beamwright.bench.search;

import java.util.ArrayList;
import java.util.List;
import org.beamwright.cli.search.SearchOptions;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.selection.SearchOutcome;
import org.beamwright.core.task.Workers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "gain",
        description = "Compares searched beams with equispaced ones, both with ideal fluence at 5 mm.",
        footer = {"%nExample:", "  beamwright bench search gain ../shared/data/openkbp/pt_* --non-coplanar"})
final class GainStudy extends Study {
    @Mixin
    private SearchOptions options = new SearchOptions();

    private final List<Double> gains = new ArrayList<>();

    @Override
    void study(String name, PlanningCase planningCase, Workers workers) {
        Stopwatch watch = new Stopwatch();
        SearchOutcome outcome = select(planningCase, options.settings(), workers);
        SearchOutcome.Comparison comparison = comparison(outcome);
        if (gains.isEmpty()) {
            line("case     equispaced  searched  gain %%  sets  seconds  core-s  beams");
        }
        gains.add(100 * comparison.gain());
        line(
                "%-8s %10.1f %9.1f %7.1f %5d %8.1f %7.1f  %s",
                name,
                comparison.equispacedObjective(),
                comparison.objective(),
                100 * comparison.gain(),
                outcome.evaluations(),
                watch.seconds(),
                watch.coreSeconds(),
                text(outcome.beams()));
    }

    @Override
    void summarise() {
        line(
                "mean gain %.1f %%",
                gains.stream().mapToDouble(Double::doubleValue).average().orElseThrow());
    }
}
