package org.beamwright.bench.search;

import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.selection.CandidateSettings;
import org.beamwright.core.selection.SearchOutcome;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Workers;
import org.beamwright.core.task.Workspace;
import picocli.CommandLine.Command;

@Command(
        name = "scale",
        description = "Measures auto's time and memory with 72 candidates and with ten times as many.",
        footer = {"%nExample:", "  beamwright bench search scale ../shared/data/openkbp/pt_1"})
final class ScaleStudy extends Study {
    @Override
    void study(String name, PlanningCase planningCase, Workers workers) {
        // Otherwise the first row would pay for compiling the code.
        select(planningCase, SearchSettings.defaults().withBudget(40), workers);
        line("%s: candidates  seconds  core-s  sets a second  beam cache MB  gain %%", name);
        for (double stepDeg : new double[] {5, 0.5}) {
            SearchSettings settings = SearchSettings.defaults().withCandidates(CandidateSettings.coplanar(stepDeg));
            try (LocalWorkers fresh = new LocalWorkers(Runtime.getRuntime().availableProcessors())) {
                Stopwatch watch = new Stopwatch();
                SearchOutcome outcome = select(planningCase, settings, fresh);
                double seconds = watch.seconds();
                line(
                        "%16.0f %8.1f %7.1f %14.1f %14d %7.1f",
                        360 / stepDeg,
                        seconds,
                        watch.coreSeconds(),
                        outcome.evaluations() / seconds,
                        fresh.run(Workspace::cacheBytes) >> 20,
                        100 * comparison(outcome).gain());
            }
        }
    }
}
