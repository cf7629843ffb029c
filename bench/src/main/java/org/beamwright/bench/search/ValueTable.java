package org.beamwright.bench.search;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.search.Choice;
import org.beamwright.core.search.History;
import org.beamwright.core.search.Search;
import org.beamwright.core.search.SearchSpace;
import org.beamwright.core.search.Strategy;
import org.beamwright.core.search.Value;
import org.beamwright.core.selection.Candidates;
import org.beamwright.core.selection.EvaluateBeams;
import org.beamwright.core.selection.SearchMethod;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.selection.Tuning;
import org.beamwright.core.task.Workers;

/** The value of every set of a small space at the search's resolution, each from a cold start. */
record ValueTable(SearchSpace space, Map<Choice, Value> values) {
    static ValueTable enumerate(PlanningCase planningCase, SearchSettings settings, Workers workers) {
        SearchSpace space = new Candidates(planningCase, settings).space();
        Resolution resolution =
                new Resolution(settings.tuning().beamletMm(), settings.tuning().voxelsPerStructure());
        Map<Choice, CompletableFuture<Value>> pending = new LinkedHashMap<>();
        for (Choice choice : space.enumerate()) {
            EvaluateBeams task =
                    EvaluateBeams.of(planningCase, resolution, space.beams(choice), EvaluateBeams.Effort.ESTIMATE);
            pending.put(choice, workers.submit(task).thenApply(EvaluateBeams.Result::value));
        }
        Map<Choice, Value> values = new LinkedHashMap<>();
        pending.forEach((choice, value) -> values.put(choice, Workers.await(value)));
        return new ValueTable(space, values);
    }

    Choice best() {
        return Collections.min(
                values.keySet(),
                Comparator.comparingDouble(choice -> value(choice).objective()));
    }

    double optimum() {
        return value(best()).objective();
    }

    History replay(Strategy strategy, int budget) {
        return new Search(
                        space,
                        strategy,
                        budget,
                        Tuning.of(SearchMethod.RESPONSE_SURFACE).window())
                .replay(this::value);
    }

    /** Returns by what share the best of a search's first sets is above the optimum. */
    double excess(History history, int evaluations) {
        double best = IntStream.range(0, Math.min(evaluations, history.told()))
                .mapToDouble(n -> value(history.proposal(n)).objective())
                .min()
                .orElseThrow();
        return best / optimum() - 1;
    }

    private Value value(Choice choice) {
        return Objects.requireNonNull(values.get(choice));
    }
}
