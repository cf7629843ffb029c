package org.beamwright.core.selection;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.search.ExactSearch;
import org.beamwright.core.search.History;
import org.beamwright.core.search.Search;
import org.beamwright.core.search.SearchSpace;
import org.beamwright.core.search.Strategies;
import org.beamwright.core.search.Strategy;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;
import org.jspecify.annotations.Nullable;

/** Chooses a plan's beams. Without a time limit, the same arguments give the same beams on any workers. */
public final class BeamSelector {
    /** Of a search that has ranked its sets only at the coarse resolution. */
    private static final int FINALISTS = 2;
    /** A searched set must beat the equispaced one by more than the error of the solves that compare them. */
    private static final double LEAST_GAIN = 0.002;
    /** The first relaxation holds every candidate's beamlets. */
    private static final int MAX_EXACT_CANDIDATES = 40;
    /** Beyond this many sets, a kriging model takes far longer to propose one than a worker to evaluate it. */
    private static final int MAX_MODELLED = 1000;

    private final PlanningCase planningCase;
    private final SearchSettings settings;
    private final Candidates candidates;
    private final double beamletMm;
    private final Resolution coarse;

    private BeamSelector(PlanningCase planningCase, SearchSettings settings, double beamletMm) {
        this.planningCase = planningCase;
        this.settings = settings;
        this.beamletMm = beamletMm;
        candidates = new Candidates(planningCase, settings);
        coarse = new Resolution(
                Math.max(beamletMm, settings.tuning().beamletMm()),
                settings.tuning().voxelsPerStructure());
        if (settings.method() == SearchMethod.EXACT && candidates.count() > MAX_EXACT_CANDIDATES) {
            throw new InputException("the exact search takes at most " + MAX_EXACT_CANDIDATES + " candidates, not "
                    + candidates.count() + "; raise --gantry-step or --couch-step, or list fewer in --candidates");
        }
    }

    /** Refuses beams that cannot be delivered and searches that cannot be run, without running any task. */
    public static void check(PlanningCase planningCase, SearchSettings settings, double beamletMm) {
        var unused = new BeamSelector(planningCase, settings, beamletMm);
    }

    /** Returns the beams for a plan with beamlets of this size. */
    public static SearchOutcome select(
            PlanningCase planningCase, SearchSettings settings, double beamletMm, Workers workers, Progress progress) {
        return select(planningCase, settings, beamletMm, workers, progress, beams -> {});
    }

    /** Does the same, and names the beams that are likely to be chosen while their last comparison runs. */
    @Internal
    public static SearchOutcome select(
            PlanningCase planningCase,
            SearchSettings settings,
            double beamletMm,
            Workers workers,
            Progress progress,
            Consumer<List<Beam>> likely) {
        BeamSelector selector = new BeamSelector(planningCase, settings, beamletMm);
        Candidates candidates = selector.candidates;
        if (candidates.free() == 0 || settings.method() == SearchMethod.EQUISPACED) {
            String method = candidates.free() == 0 ? "fixed" : settings.method().text();
            return new SearchOutcome(
                    method, candidates.equispaced(), 0, List.of(), null, null, false, candidates.warnings());
        }
        return selector.search(workers, progress, likely);
    }

    /** What a search found: lists of sets, each best first, and what it has proved. */
    private record Found(List<List<EvaluatedSet>> leaders, SearchOutcome.@Nullable Proof proof, boolean refined) {
        Found(List<List<EvaluatedSet>> leaders, SearchOutcome.@Nullable Proof proof) {
            this(leaders, proof, false);
        }
    }

    private SearchOutcome search(Workers workers, Progress progress, Consumer<List<Beam>> likely) {
        progress.stage("searching beams");
        SearchSpace space = candidates.space();
        boolean exact = settings.method() == SearchMethod.EXACT;
        Evaluations evaluations = new Evaluations(
                planningCase,
                coarse,
                exact ? EvaluateBeams.Effort.PROOF : EvaluateBeams.Effort.ESTIMATE,
                settings.beams());
        SearchRun run = new SearchRun(workers, progress, budget(space), settings.timeLimitSeconds());
        run.begin(candidates.equispaced(), evaluations);
        Found found = explore(run, space, evaluations);
        EvaluatedSet equispaced = evaluations.first();

        // The proof speaks of one set, and a user who asked to finish is waiting.
        int fromEach = exact || found.refined() || run.finishedEarly() ? 1 : FINALISTS;
        Map<Set<Beam>, EvaluatedSet> finalists = new LinkedHashMap<>(Map.of(equispaced.unordered(), equispaced));
        found.leaders().stream()
                .flatMap(leaders -> leaders.stream().limit(fromEach))
                .forEach(solved -> finalists.putIfAbsent(solved.unordered(), solved));
        List<EvaluatedSet> sets = List.copyOf(finalists.values());
        FinalComparison comparison = new FinalComparison(planningCase, beamletMm, sets, workers, progress);
        if (fromEach == 1) {
            likely.accept(sets.get(sets.size() - 1).beams());
        }
        List<EvaluatedSet> finalComparison = comparison.solved();
        EvaluatedSet baseline = finalComparison.get(0);
        EvaluatedSet chosen = finalComparison.stream()
                .skip(1)
                .min(Comparator.comparingDouble(EvaluatedSet::objective))
                .filter(best -> exact || best.objective() < baseline.objective() * (1 - LEAST_GAIN))
                .orElse(baseline);

        List<String> warnings = new ArrayList<>(candidates.warnings());
        if (chosen.objective() > baseline.objective()) {
            warnings.add(
                    "At the final resolution the equispaced beams beat those of the exact search; try --search auto.");
        }
        return new SearchOutcome(
                settings.method().text(),
                chosen.beams(),
                run.trace().size(),
                run.trace(),
                new SearchOutcome.Comparison(chosen.objective(), baseline.beams(), baseline.objective()),
                found.proof(),
                run.finishedEarly(),
                warnings);
    }

    private int budget(SearchSpace space) {
        int passes = AutoSearch.passes(space).size();
        if (settings.budget() > 0) {
            return switch (settings.method()) {
                case AUTO -> Math.min(settings.budget(), MAX_MODELLED * passes);
                case RESPONSE_SURFACE -> Math.min(settings.budget(), MAX_MODELLED);
                default -> settings.budget();
            };
        }
        return switch (settings.method()) {
            case AUTO -> AutoSearch.BUDGET * passes;
            case RESPONSE_SURFACE -> 200;
            case ADD_DROP, ANNEALING -> 1000;
            case EXACT -> 2000;
            case EQUISPACED -> 1;
        };
    }

    private Found explore(SearchRun run, SearchSpace space, Evaluations evaluations) {
        Tuning tuning = settings.tuning();
        long seed = settings.seed();
        Function<Strategy, Found> by = strategy -> {
            run.run(new Search(space, strategy, run.budgetLeft(), tuning.window()), space, evaluations);
            return new Found(List.of(evaluations.leaders()), null);
        };
        return switch (settings.method()) {
            case AUTO -> auto(run, space, evaluations);
            case RESPONSE_SURFACE -> by.apply(Strategies.responseSurface(space, tuning.surface(), seed));
            case ADD_DROP -> by.apply(Strategies.addDrop(space, tuning.neighbourhood(), tuning.starts()));
            case ANNEALING ->
                by.apply(
                        Strategies.annealing(space, tuning.neighbourhood(), tuning.annealing(), tuning.starts(), seed));
            case EXACT -> exact(run, space, evaluations);
            case EQUISPACED -> by.apply(history -> Optional.empty());
        };
    }

    private Found auto(SearchRun run, SearchSpace space, Evaluations evaluations) {
        Resolution finer = new Resolution(Math.max(beamletMm, coarse.beamletMm() / 2), 2 * coarse.voxelsPerStructure());
        Evaluations fine = new Evaluations(planningCase, finer, EvaluateBeams.Effort.ESTIMATE, settings.beams());
        List<List<EvaluatedSet>> leaders =
                new AutoSearch(run, settings, candidates.equispaced(), evaluations, fine).leaders(space);
        return new Found(leaders, null, !fine.leaders().isEmpty());
    }

    private Found exact(SearchRun run, SearchSpace space, Evaluations evaluations) {
        ExactSearch tree = new ExactSearch(space);
        Search search = new Search(
                space,
                Strategies.exact(space, tree, run.budgetLeft()),
                run.budgetLeft(),
                settings.tuning().window());
        run.run(search, space, evaluations);
        History history = search.history();
        if (history.ranking().isEmpty()) {
            return new Found(List.of(), null);
        }
        // The equispaced set may lead, but need not be made of candidates.
        List<EvaluatedSet> leaders = evaluations.leaders().stream()
                .filter(solved -> space.candidates()
                        .containsAll(solved.beams().subList(settings.fixed().size(), settings.beams())))
                .toList();
        double objective = leaders.get(0).objective();
        double bound = Math.min(objective, tree.lowerBound(history));
        return new Found(
                List.of(leaders), new SearchOutcome.Proof(objective, bound, objective > 0 ? 1 - bound / objective : 0));
    }
}
