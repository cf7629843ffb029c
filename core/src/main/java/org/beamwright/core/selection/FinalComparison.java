package org.beamwright.core.selection;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;

/** Solves a search's best sets and the equispaced one as the final plan will be solved. */
final class FinalComparison {
    private final List<EvaluatedSet> sets;
    private final List<CompletableFuture<EvaluateBeams.Result>> results;
    private final Progress progress;

    /** Sends the sets off, and returns at once. */
    FinalComparison(
            PlanningCase planningCase, double beamletMm, List<EvaluatedSet> sets, Workers workers, Progress progress) {
        this.sets = sets;
        this.progress = progress;
        progress.stage("comparing the best sets");
        results = sets.stream()
                .map(set -> workers.submit(new EvaluateBeams(
                        planningCase,
                        new Resolution(beamletMm, 0),
                        set.beams(),
                        EvaluateBeams.Effort.FULL_KERNEL,
                        set.result().fluence(),
                        Double.POSITIVE_INFINITY)))
                .toList();
    }

    /** Waits for the sets' final values, and returns them in their order. */
    List<EvaluatedSet> solved() {
        List<EvaluatedSet> solved = new ArrayList<>();
        for (int n = 0; n < sets.size(); n++) {
            solved.add(new EvaluatedSet(sets.get(n).beams(), Workers.await(results.get(n))));
            progress.advanced(n + 1, sets.size());
        }
        return solved;
    }
}
