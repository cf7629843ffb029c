package org.beamwright.bench.search;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.search.Strategies;
import org.beamwright.core.search.Strategy;
import org.beamwright.core.selection.CandidateSettings;
import org.beamwright.core.selection.SearchMethod;
import org.beamwright.core.selection.SearchOutcome;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.task.Workers;
import picocli.CommandLine.Command;

@Command(
        name = "subsets",
        description = "Holds the response surface (3 of 18 beams) and the exact search (3 of 12) against enumeration.",
        footer = {"%nExample:", "  beamwright bench search subsets ../shared/data/openkbp/pt_{1,5,11}"})
final class SubsetsStudy extends Study {
    private static final int BUDGET = 80;
    private static final int SEEDS = 20;

    @Override
    void study(String name, PlanningCase planningCase, Workers workers) {
        SearchSettings settings =
                SearchSettings.of(SearchMethod.RESPONSE_SURFACE, 3).withCandidates(CandidateSettings.coplanar(20));
        ValueTable table = ValueTable.enumerate(planningCase, settings, workers);
        line(
                "%s: 3 of 18 beams, %d of %d sets evaluated, %d seeds",
                name, BUDGET, table.values().size(), SEEDS);
        replay(
                "response surface",
                table,
                seed -> Strategies.responseSurface(
                        table.space(), settings.tuning().surface(), seed));
        replay("random sampling", table, seed -> Strategies.random(table.space(), seed));

        SearchSettings exact = SearchSettings.of(SearchMethod.EXACT, 3);
        ValueTable twelve = ValueTable.enumerate(planningCase, exact, workers);
        SearchOutcome outcome = select(planningCase, exact, workers);
        SearchOutcome.Proof proof = Objects.requireNonNull(outcome.proof());
        line(
                "  3 of 12 by enumeration: %s, %.1f, %d sets",
                text(twelve.space().beams(twelve.best())),
                twelve.optimum(),
                twelve.values().size());
        line(
                "  3 of 12 by exact:       %s, %.1f, %d evaluations, proven gap %.3f %%",
                text(outcome.beams()), proof.objective(), outcome.evaluations(), 100 * proof.gap());
    }

    private void replay(String method, ValueTable table, IntFunction<Strategy> ofSeed) {
        double[] excesses = IntStream.rangeClosed(1, SEEDS)
                .mapToDouble(seed -> table.excess(table.replay(ofSeed.apply(seed), BUDGET), BUDGET))
                .toArray();
        line(
                "  %-17s within 1 %%: %2d seeds; above the optimum: mean %.2f %%, worst %.2f %%",
                method,
                Arrays.stream(excesses).filter(excess -> excess <= 0.01).count(),
                100 * Arrays.stream(excesses).average().orElseThrow(),
                100 * Arrays.stream(excesses).max().orElseThrow());
    }
}
