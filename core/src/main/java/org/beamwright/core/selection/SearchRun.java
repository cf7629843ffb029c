package org.beamwright.core.selection;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.search.Choice;
import org.beamwright.core.search.History;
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
    /** What brings each resolution's values to the scale of the first, so that the trace can be read as one curve. */
    private final Map<Evaluations, Double> scales = new HashMap<>();

    private double best = Double.POSITIVE_INFINITY;
    private boolean finishedEarly;

    SearchRun(Workers workers, Progress progress, int budget, double timeLimitSeconds) {
        this.workers = workers;
        this.progress = progress;
        this.budget = budget;
        this.timeLimitSeconds = timeLimitSeconds;
    }

    /** Evaluates the equispaced set, with which each resolution begins. */
    EvaluatedSet begin(List<Beam> equispaced, Evaluations evaluations) {
        EvaluatedSet solved =
                new EvaluatedSet(equispaced, workers.run(evaluations.task(equispaced, Double.POSITIVE_INFINITY)));
        evaluations.add(solved);
        scales.put(evaluations, trace.isEmpty() || solved.objective() == 0 ? 1 : trace.get(0) / solved.objective());
        report(scaled(solved, evaluations));
        return solved;
    }

    /** Runs a search to its end, or until it is time to finish. */
    void run(Search search, SearchSpace space, Evaluations evaluations) {
        Queue<InFlight> window = new ArrayDeque<>();
        History history = search.history();
        while (true) {
            Optional<Choice> next = mustFinish() ? Optional.empty() : search.ask();
            if (next.isPresent()) {
                List<Beam> beams = space.beams(next.get());
                window.add(new InFlight(beams, workers.submit(evaluations.task(beams, history.best()))));
            } else if (window.isEmpty()) {
                return;
            } else {
                InFlight oldest = window.remove();
                EvaluatedSet solved = new EvaluatedSet(oldest.beams(), Workers.await(oldest.result()));
                boolean relaxation = history.proposal(history.told()).size() > space.free();
                search.tell(solved.result().value());
                evaluations.add(solved);
                // A relaxation's value is no plan's, so the trace stays level there.
                report(relaxation ? best : scaled(solved, evaluations));
            }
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

    boolean mustFinish() {
        finishedEarly |= progress.finishRequested()
                || (timeLimitSeconds > 0 && (System.nanoTime() - beganNanos) / 1e9 >= timeLimitSeconds);
        return finishedEarly;
    }

    private double scaled(EvaluatedSet solved, Evaluations evaluations) {
        return solved.objective() * scales.getOrDefault(evaluations, 1.0);
    }

    private void report(double objective) {
        trace.add(objective);
        best = Math.min(best, objective);
        progress.evaluated(trace.size(), budget, objective, best);
    }
}
