package org.beamwright.core.selection;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.search.Choice;
import org.beamwright.core.search.Search;
import org.beamwright.core.search.SearchSpace;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;

/** Keeps searches' windows in flight on the workers, and tells the values in the order proposed. */
final class SearchRun {
    private record InFlight(List<Beam> beams, CompletableFuture<EvaluateBeams.Result> result) {}

    private final Workers workers;
    private final Progress progress;
    private final int budget;
    private final double timeLimitSeconds;
    private final long beganNanos = System.nanoTime();
    private final List<Double> trace = new ArrayList<>();
    private double best = Double.POSITIVE_INFINITY;
    private boolean finishedEarly;

    SearchRun(Workers workers, Progress progress, int budget, double timeLimitSeconds) {
        this.workers = workers;
        this.progress = progress;
        this.budget = budget;
        this.timeLimitSeconds = timeLimitSeconds;
    }

    /** Evaluates one set that no search proposed. */
    Evaluations.Solved evaluate(List<Beam> beams, Evaluations evaluations) {
        EvaluateBeams.Result result = workers.run(evaluations.task(beams, Double.POSITIVE_INFINITY));
        evaluations.add(beams, result);
        report(result.value().objective());
        return new Evaluations.Solved(beams, result);
    }

    /** Runs a search to its end, or until it is time to finish. */
    void run(Search search, SearchSpace space, Evaluations evaluations) {
        Queue<InFlight> window = new ArrayDeque<>();
        try {
            while (true) {
                Optional<Choice> next = mustFinish() ? Optional.empty() : search.ask();
                if (next.isPresent()) {
                    List<Beam> beams = space.beams(next.get());
                    window.add(new InFlight(
                            beams,
                            workers.submit(
                                    evaluations.task(beams, search.history().best()))));
                } else if (window.isEmpty()) {
                    return;
                } else {
                    InFlight oldest = window.remove();
                    EvaluateBeams.Result result = Workers.await(oldest.result());
                    Choice choice = search.history().proposal(search.history().told());
                    search.tell(result.value());
                    evaluations.add(oldest.beams(), result);
                    // A relaxation's value is no plan's, so the trace stays level there.
                    report(choice.size() == space.free() ? result.value().objective() : best);
                }
            }
        } finally {
            window.forEach(abandoned -> abandoned.result().cancel(false));
        }
    }

    int budgetLeft() {
        return budget - trace.size();
    }

    List<Double> trace() {
        return trace;
    }

    boolean finishedEarly() {
        return finishedEarly;
    }

    private boolean mustFinish() {
        finishedEarly |= progress.finishRequested()
                || (timeLimitSeconds > 0 && (System.nanoTime() - beganNanos) / 1e9 >= timeLimitSeconds);
        return finishedEarly;
    }

    private void report(double objective) {
        trace.add(objective);
        best = Math.min(best, objective);
        progress.evaluated(trace.size(), budget, objective, best);
    }
}
