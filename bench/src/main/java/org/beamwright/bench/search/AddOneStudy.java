package org.beamwright.bench.search;

import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.search.History;
import org.beamwright.core.search.Range;
import org.beamwright.core.search.Strategies;
import org.beamwright.core.selection.CandidateSettings;
import org.beamwright.core.selection.SearchMethod;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.task.Workers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "add-one",
        description =
                "Adds one beam to 0,120,240 on a 1 degree grid, replaying the response surface on a table of every set.",
        footer = {"%nExample:", "  beamwright bench search add-one ../shared/data/openkbp/pt_1"})
final class AddOneStudy extends Study {
    private static final int EARLY = 60;

    @Option(names = "--seeds", paramLabel = "N", description = "How many runs (default ${DEFAULT-VALUE}).")
    private int seeds = 100;

    @Override
    void study(String name, PlanningCase planningCase, Workers workers) {
        Range.require("--seeds", seeds, 1, 10_000);
        SearchSettings settings = SearchSettings.of(SearchMethod.RESPONSE_SURFACE, 4)
                .withFixed(List.of(Beam.coplanar(0), Beam.coplanar(120), Beam.coplanar(240)))
                .withCandidates(CandidateSettings.coplanar(1));
        ValueTable table = ValueTable.enumerate(planningCase, settings, workers);
        List<History> runs = IntStream.rangeClosed(1, seeds)
                .mapToObj(seed -> table.replay(
                        Strategies.responseSurface(
                                table.space(), settings.tuning().surface(), seed),
                        Integer.MAX_VALUE))
                .toList();
        line(
                "%s: the best of %d sets is %s",
                name, table.values().size(), text(table.space().beams(table.best())));
        line(
                "  within 0.5 %% after %d evaluations: %d of %d seeds",
                EARLY,
                runs.stream().filter(run -> table.excess(run, EARLY) <= 0.005).count(),
                seeds);
        line(
                "  the optimum at its own stop: %d of %d seeds, after %.0f evaluations on average",
                runs.stream().filter(run -> run.best() == table.optimum()).count(),
                seeds,
                runs.stream().mapToInt(History::told).average().orElseThrow());
    }
}
