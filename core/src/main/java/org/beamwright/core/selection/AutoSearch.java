package org.beamwright.core.selection;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.search.History;
import org.beamwright.core.search.Search;
import org.beamwright.core.search.SearchSpace;
import org.beamwright.core.search.Strategies;
import org.beamwright.core.search.Strategy;
import org.beamwright.core.search.SurfaceSettings;

/**
 * Surveys the sets at a coarse resolution and refines the best at a finer one. With couch angles it does so first in
 * the plane, just as a coplanar search would, and then again over all candidates, so that they can only help.
 */
final class AutoSearch {
    /** For each pass. On head-and-neck cases, twice as many gain about a quarter of a per cent of the objective. */
    static final int BUDGET = 144;

    /** With twice as many at once, the survey learns too late, and ends about 0.6 % higher on head-and-neck cases. */
    static final int WINDOW = 16;

    private static final double REFINED_SHARE = 1.0 / 3;

    /** Computing a beam costs more than solving a set, and coarse beamlets cannot tell nearer beams apart. */
    private static final double SURVEY_STEP_DEG = 8;

    /** A model learns only between one window and the next, so a part has at least so many. */
    private static final int LEAST_WINDOWS = 3;

    /** Fewer sets than this teach too little about the finer resolution. */
    private static final int LEAST_REFINED = 8;

    private final SearchRun run;
    private final SearchSettings settings;
    private final List<Beam> equispaced;
    private final Evaluations coarse;
    private final Evaluations fine;
    private final History surveyed;
    private final History refined;

    AutoSearch(SearchRun run, SearchSettings settings, List<Beam> equispaced, Evaluations coarse, Evaluations fine) {
        this.run = run;
        this.settings = settings;
        this.equispaced = equispaced;
        this.coarse = coarse;
        this.fine = fine;
        surveyed = new History(settings.beams() - settings.fixed().size());
        refined = new History(settings.beams() - settings.fixed().size());
    }

    static List<SearchSpace> passes(SearchSpace space) {
        return Stream.concat(space.coplanarPart().stream(), Stream.of(space)).toList();
    }

    /** Returns the sets that lead after each pass, best first. */
    List<List<EvaluatedSet>> leaders(SearchSpace space) {
        List<SearchSpace> passes = passes(space);
        SearchSpace thinned = toRefine(run.budgetLeft() / passes.size()) > 0 ? space.thinned(SURVEY_STEP_DEG) : space;

        List<List<EvaluatedSet>> leaders = new ArrayList<>();
        for (int n = 0; n < passes.size() && (n == 0 || !run.mustFinish()); n++) {
            // The equispaced set, evaluated before, is charged to the first pass.
            int budget = (run.budgetLeft() + (n == 0 ? 1 : 0)) / (passes.size() - n) - (n == 0 ? 1 : 0);
            boolean inPlaneFirst = n < passes.size() - 1;
            leaders.add(pass(inPlaneFirst ? thinned.coplanarPart().orElse(thinned) : thinned, passes.get(n), budget));
        }
        return leaders;
    }

    private static int toRefine(int budget) {
        int share = (int) Math.round(REFINED_SHARE * budget);
        return share < LEAST_REFINED ? 0 : share;
    }

    private List<EvaluatedSet> pass(SearchSpace thinned, SearchSpace space, int budget) {
        int toRefine = toRefine(budget);
        int window = window(budget - toRefine);
        SurfaceSettings surface = settings.tuning().surface();
        Strategy survey = Strategies.survey(
                thinned, surface.withStartPoints(Math.max(surface.startPoints(), window)), settings.seed());
        run.run(new Search(surveyed, survey, surveyed.proposed() + budget - toRefine, window), thinned, coarse);
        if (toRefine == 0 || surveyed.told() < 2 || surveyed.best() == 0 || run.mustFinish()) {
            return coarse.leaders();
        }
        fine.borrow(coarse);
        if (fine.leaders().isEmpty()) {
            run.begin(equispaced, fine);
            toRefine--;
        }
        int until = refined.proposed() + toRefine;
        run.run(
                new Search(
                        refined,
                        Strategies.refine(space, surveyed.within(space, thinned), until, settings.seed()),
                        until,
                        window(toRefine)),
                space,
                fine);
        return refined.told() == 0 ? coarse.leaders() : fine.leaders();
    }

    private int window(int sets) {
        return Math.max(1, Math.min(settings.tuning().window(), (sets + LEAST_WINDOWS - 1) / LEAST_WINDOWS));
    }
}
