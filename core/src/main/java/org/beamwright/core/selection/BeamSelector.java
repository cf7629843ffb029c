package org.beamwright.core.selection;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.search.ExactSearch;
import org.beamwright.core.search.Search;
import org.beamwright.core.search.SearchSpace;
import org.beamwright.core.search.Strategies;
import org.beamwright.core.search.Strategy;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;

/** Chooses a plan's beams. Without a time limit, the same arguments give the same beams on any workers. */
public final class BeamSelector {
    private static final int FINALISTS = 4;
    /** A searched set must beat the equispaced one by more than the error of the solves that compare them. */
    private static final double LEAST_GAIN = 0.002;

    private final PlanningCase planningCase;
    private final SearchSettings settings;
    private final double beamletMm;
    private final Workers workers;
    private final Progress progress;

    private BeamSelector(
            PlanningCase planningCase, SearchSettings settings, double beamletMm, Workers workers, Progress progress) {
        this.planningCase = planningCase;
        this.settings = settings;
        this.beamletMm = beamletMm;
        this.workers = workers;
        this.progress = progress;
    }

    /** Refuses beams that cannot be delivered and searches that cannot be run, without running any task. */
    public static void check(PlanningCase planningCase, SearchSettings settings, double beamletMm) {
        var unused = new Candidates(planningCase, settings);
    }

    /** Returns the beams for a plan with beamlets of this size. */
    public static SearchOutcome select(
            PlanningCase planningCase, SearchSettings settings, double beamletMm, Workers workers, Progress progress) {
        Candidates candidates = new Candidates(planningCase, settings);
        if (candidates.free() == 0 || settings.method() == SearchMethod.EQUISPACED) {
            String method = candidates.free() == 0 ? "fixed" : settings.method().text();
            return new SearchOutcome(
                    method, candidates.equispaced(), 0, List.of(), null, null, false, candidates.warnings());
        }
        return new BeamSelector(planningCase, settings, beamletMm, workers, progress).search(candidates);
    }

    private SearchOutcome search(Candidates candidates) {
        progress.stage("searching beams");
        SearchSpace space = candidates.space();
        Tuning tuning = settings.tuning();
        boolean exact = settings.method() == SearchMethod.EXACT;
        Evaluations evaluations = new Evaluations(
                planningCase,
                new Resolution(Math.max(beamletMm, tuning.beamletMm()), tuning.voxelsPerStructure()),
                exact ? EvaluateBeams.Effort.PROOF : EvaluateBeams.Effort.ESTIMATE,
                settings.beams());
        SearchRun run = new SearchRun(
                workers,
                progress,
                settings.budget() > 0 ? settings.budget() : exact ? 2000 : 300,
                settings.timeLimitSeconds());
        Evaluations.Solved equispaced = run.evaluate(candidates.equispaced(), evaluations);
        ExactSearch tree = new ExactSearch(space);
        int budget = run.budgetLeft();
        Strategy strategy = switch (settings.method()) {
            case AUTO -> Strategies.auto(space, tuning.surface(), budget, settings.seed());
            case RESPONSE_SURFACE -> Strategies.responseSurface(space, tuning.surface(), settings.seed());
            case ADD_DROP -> Strategies.addDrop(space, tuning.neighbourhood(), tuning.starts());
            case ANNEALING ->
                Strategies.annealing(
                        space, tuning.neighbourhood(), tuning.annealing(), tuning.starts(), settings.seed());
            case EXACT, EQUISPACED -> Strategies.exact(space, tree, budget);
        };
        Search search = new Search(space, strategy, budget, tuning.window());
        run.run(search, space, evaluations);
        List<Evaluations.Solved> finalists = evaluations.leaders().stream()
                .filter(solved -> !solved.equals(equispaced))
                .limit(exact || run.finishedEarly() ? 1 : FINALISTS)
                .toList();
        progress.stage("comparing the best sets");
        List<Evaluations.Solved> finals = atFinalResolution(
                Stream.concat(Stream.of(equispaced), finalists.stream()).toList());
        Evaluations.Solved baseline = finals.get(0);
        Evaluations.Solved chosen = finals.stream()
                .skip(1)
                .min(Comparator.comparingDouble(Evaluations.Solved::objective))
                .filter(best -> exact || best.objective() < baseline.objective() * (1 - LEAST_GAIN))
                .orElse(baseline);
        SearchOutcome.Proof proof = null;
        if (exact && !finalists.isEmpty()) {
            double objective = finalists.get(0).objective();
            double bound = Math.min(objective, tree.lowerBound(search.history()));
            proof = new SearchOutcome.Proof(objective, bound, objective > 0 ? 1 - bound / objective : 0);
        }
        return new SearchOutcome(
                settings.method().text(),
                chosen.beams(),
                run.trace().size(),
                run.trace(),
                new SearchOutcome.Comparison(chosen.objective(), baseline.beams(), baseline.objective()),
                proof,
                run.finishedEarly(),
                candidates.warnings());
    }

    private List<Evaluations.Solved> atFinalResolution(List<Evaluations.Solved> sets) {
        List<CompletableFuture<EvaluateBeams.Result>> results = sets.stream()
                .map(set -> workers.submit(new EvaluateBeams(
                        planningCase,
                        new Resolution(beamletMm, 0),
                        set.beams(),
                        EvaluateBeams.Effort.FULL_KERNEL,
                        set.result().fluence(),
                        Double.POSITIVE_INFINITY)))
                .toList();
        List<Evaluations.Solved> solved = new ArrayList<>();
        for (int n = 0; n < sets.size(); n++) {
            solved.add(new Evaluations.Solved(sets.get(n).beams(), Workers.await(results.get(n))));
            progress.advanced(n + 1, sets.size());
        }
        return solved;
    }
}
