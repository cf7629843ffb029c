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
    /** @param proposed false for the equispaced set, whose value no search is told */
    private record InFlight(List<Beam> beams, CompletableFuture<EvaluateBeams.Result> result, boolean proposed) {}

    private final Workers workers;
    private final Progress progress;
    private final int budget;
    private final double timeLimitSeconds;
    private final long beganNanos = System.nanoTime();
    private final Queue<InFlight> window = new ArrayDeque<>();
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

    /** Sends off the equispaced set, with which each resolution begins. The next search does not wait for it, but ends only once it is in. */
    void begin(List<Beam> equispaced, Evaluations evaluations) {
        window.add(new InFlight(
                equispaced, workers.submit(evaluations.task(equispaced, Double.POSITIVE_INFINITY)), false));
    }

    /** Runs a search to its end, or until it is time to finish. */
    void run(Search search, SearchSpace space, Evaluations evaluations) {
        History history = search.history();
        while (true) {
            Optional<Choice> next = mustFinish() ? Optional.empty() : search.ask();
            if (next.isPresent()) {
                List<Beam> beams = space.beams(next.get());
                window.add(new InFlight(beams, workers.submit(evaluations.task(beams, history.best())), true));
                continue;
            }
            InFlight oldest = window.poll();
            if (oldest == null) {
                return;
            }
            EvaluatedSet solved = new EvaluatedSet(oldest.beams(), Workers.await(oldest.result()));
            evaluations.add(solved);
            if (oldest.proposed()) {
                boolean relaxation = history.proposal(history.told()).size() > space.free();
                search.tell(solved.result().value());
                // A relaxation's value is no plan's, so the trace stays level there.
                report(relaxation ? best : scaled(solved, evaluations));
            } else {
                scales.put(
                        evaluations,
                        trace.isEmpty() || solved.objective() == 0 ? 1 : trace.get(0) / solved.objective());
                report(scaled(solved, evaluations));
            }
        }
    }

    int budgetLeft() {
        return budget - trace.size() - window.size();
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
