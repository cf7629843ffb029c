package org.beamwright.core.selection;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;

/** Solves a search's best sets and the equispaced one as the final plan will be solved. */
record FinalComparison(PlanningCase planningCase, double beamletMm, Workers workers, Progress progress) {
    /** Returns the sets in their order, with their final values. */
    List<EvaluatedSet> solve(List<EvaluatedSet> sets) {
        progress.stage("comparing the best sets");
        List<CompletableFuture<EvaluateBeams.Result>> results = sets.stream()
                .map(set -> workers.submit(new EvaluateBeams(
                        planningCase,
                        new Resolution(beamletMm, 0),
                        set.beams(),
                        EvaluateBeams.Effort.FULL_KERNEL,
                        set.result().fluence(),
                        Double.POSITIVE_INFINITY)))
                .toList();
        List<EvaluatedSet> solved = new ArrayList<>();
        for (int n = 0; n < sets.size(); n++) {
            solved.add(new EvaluatedSet(sets.get(n).beams(), Workers.await(results.get(n))));
            progress.advanced(n + 1, sets.size());
        }
        return solved;
    }
}
