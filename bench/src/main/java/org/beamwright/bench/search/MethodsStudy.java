package org.beamwright.bench.search;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.selection.EvaluateBeams;
import org.beamwright.core.selection.SearchMethod;
import org.beamwright.core.selection.SearchOutcome;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.task.Workers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "methods",
        description =
                "Prints each search's objective against evaluations, and compares 4 and 5 searched beams with 5, 7 and 9 equispaced ones.",
        footer = {"%nExample:", "  beamwright bench search methods ../shared/data/openkbp/pt_1"})
final class MethodsStudy extends Study {
    private static final List<Integer> MARKS = List.of(1, 10, 25, 50, 100, 200, 400);

    @Option(names = "--beams-only", description = "Compare the numbers of beams, and not the searches.")
    private boolean beamsOnly;

    @Override
    void study(String name, PlanningCase planningCase, Workers workers) {
        SearchOutcome five = select(planningCase, SearchSettings.defaults(), workers);
        if (!beamsOnly) {
            line("%s: five beams; the best objective after so many evaluations, and at the final resolution", name);
            line(
                    "%-17s%s    last   sets   final",
                    "search",
                    MARKS.stream()
                            .map(mark -> String.format(Locale.ROOT, "%7d", mark))
                            .collect(Collectors.joining()));
            curve(five);
            for (SearchMethod method : EnumSet.complementOf(EnumSet.of(SearchMethod.AUTO, SearchMethod.EQUISPACED))) {
                curve(select(planningCase, SearchSettings.of(method, 5), workers));
            }
        }
        SearchOutcome four = select(planningCase, SearchSettings.of(SearchMethod.AUTO, 4), workers);
        line(
                "%s: searched 4: %.1f, 5: %.1f; equispaced 5: %.1f, 7: %.1f, 9: %.1f",
                name,
                comparison(four).objective(),
                comparison(five).objective(),
                comparison(five).equispacedObjective(),
                equispaced(planningCase, 7, workers),
                equispaced(planningCase, 9, workers));
    }

    private void curve(SearchOutcome outcome) {
        List<Double> trace = outcome.trace();
        String marks = MARKS.stream()
                .map(mark -> mark > trace.size()
                        ? " ".repeat(7)
                        : String.format(Locale.ROOT, "%7.0f", Collections.min(trace.subList(0, mark))))
                .collect(Collectors.joining());
        line(
                "%-17s%s %7.0f %6d %7.1f",
                outcome.method(),
                marks,
                Collections.min(trace),
                trace.size(),
                comparison(outcome).objective());
    }

    private static double equispaced(PlanningCase planningCase, int count, Workers workers) {
        List<Beam> beams = select(planningCase, SearchSettings.of(SearchMethod.EQUISPACED, count), workers)
                .beams();
        return workers.run(EvaluateBeams.of(
                        planningCase, new Resolution(BEAMLET_MM, 0), beams, EvaluateBeams.Effort.FULL_KERNEL))
                .value()
                .objective();
    }
}
