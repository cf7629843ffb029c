package org.beamwright.core.selection;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.core.delivery.Arc;
import org.beamwright.core.delivery.MovingLeaves;
import org.beamwright.core.delivery.Technique;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.search.Choice;
import org.beamwright.core.search.Search;
import org.beamwright.core.search.SearchSpace;
import org.beamwright.core.search.Strategies;
import org.beamwright.core.search.SurfaceSettings;
import org.beamwright.core.search.Value;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;
import org.jspecify.annotations.Nullable;

/** Chooses the collimator and couch angles of a plan's arcs by the response surface. The same arguments give the same arcs on any workers. */
@Internal
public final class ArcSelector {
    /** No candidate is along the gantry's plane, where the leakage between leaves would add up in the same slices. */
    private static final List<Double> COLLIMATORS_DEG =
            List.of(-75.0, -60.0, -45.0, -30.0, -15.0, 15.0, 30.0, 45.0, 60.0, 75.0, 90.0);

    private static final int SETS_FOR_EACH_ARC = 6;
    private static final int RANDOM_SETS = 4;

    /** A wider window needs a larger budget, or the model would learn nothing until the end. */
    private static final int USUAL_WINDOW = 8;

    /** A short descent's value is this uncertain, so a set must beat the usual one by more. */
    private static final double LEAST_GAIN = 0.01;

    private final PlanningCase planningCase;
    private final SearchSettings settings;
    private final Technique technique;
    private final ArcCandidates candidates;

    /** The arcs, and how they were found. The outcome's beams are the arcs' sectors. */
    public record Selection(List<Arc> arcs, SearchOutcome outcome) {}

    /** Refuses settings that are for fixed beams. */
    public ArcSelector(PlanningCase planningCase, SearchSettings settings, Technique technique) {
        this.planningCase = planningCase;
        this.settings = settings;
        this.technique = technique;
        candidates = new ArcCandidates(planningCase, settings.candidates());
        if (!settings.fixed().isEmpty() || !settings.candidates().listed().isEmpty()) {
            throw new InputException("--angles and --candidates are for fixed beams; give arcs with --arc");
        }
        if (settings.beams() != SearchSettings.DEFAULT_BEAMS) {
            throw new InputException("--beams is for fixed beams; give the number of arcs with --arcs");
        }
        if (!List.of(SearchMethod.AUTO, SearchMethod.RESPONSE_SURFACE, SearchMethod.EQUISPACED)
                .contains(settings.method())) {
            throw new InputException(
                    "arcs are searched by the response surface; use --search auto, or equispaced for the usual angles");
        }
    }

    /** Returns the user's arcs, or else full ones whose collimators turn opposite ways. Refuses what cannot be delivered. */
    public List<Arc> usual() {
        if (!technique.fixedArcs().isEmpty()) {
            return technique.fixedArcs().stream().map(candidates::checked).toList();
        }
        candidates.couchesDeg();
        double firstDeg = settings.candidates().collimatorDeg() == 0
                ? Arc.USUAL_COLLIMATOR_DEG
                : settings.candidates().collimatorDeg();
        return backAndForth(IntStream.range(0, technique.arcs())
                .mapToObj(n -> candidates.at(0, Arc.usualCollimatorDeg(firstDeg, n)))
                .toList());
    }

    /** Chooses the arcs, given the technique that would deliver any set of them. */
    public Selection select(
            Function<List<Arc>, MovingLeaves> delivery, double beamletMm, Workers workers, Progress progress) {
        List<Arc> usual = usual();
        boolean fixed = !technique.fixedArcs().isEmpty();
        if (fixed
                || settings.method() == SearchMethod.EQUISPACED
                || (settings.candidates().collimatorDeg() != 0
                        && !settings.candidates().nonCoplanar())) {
            return new Selection(usual, outcome(fixed ? "fixed" : "equispaced", usual, List.of(), null, false));
        }
        progress.stage("searching arcs");
        Resolution coarse = new Resolution(
                Math.max(beamletMm, settings.tuning().beamletMm()),
                settings.tuning().voxelsPerStructure());
        Function<List<Arc>, CompletableFuture<Double>> evaluate =
                arcs -> workers.submit(new EvaluateArcs(planningCase, coarse, delivery.apply(arcs)));
        List<List<Arc>> sets = new ArrayList<>(List.of(usual));
        List<Double> values = new ArrayList<>();
        boolean early = search(evaluate, sets, values, progress);
        int best = values.indexOf(Collections.min(values));
        best = values.get(best) < (1 - LEAST_GAIN) * values.get(0) ? best : 0;
        SearchOutcome.Comparison comparison = new SearchOutcome.Comparison(
                values.get(best), usual.stream().map(arc -> arc.at(0)).toList(), values.get(0));
        return new Selection(
                sets.get(best),
                outcome(SearchMethod.RESPONSE_SURFACE.text(), sets.get(best), values, comparison, early));
    }

    /** Adds sets and their values, those of the first set included. Returns whether it was told to end early. */
    private boolean search(
            Function<List<Arc>, CompletableFuture<Double>> evaluate,
            List<List<Arc>> sets,
            List<Double> values,
            Progress progress) {
        long beganNanos = System.nanoTime();
        SearchSpace space = space();
        int budget = settings.budget() > 0
                ? settings.budget()
                : SETS_FOR_EACH_ARC * technique.arcs() * (settings.candidates().nonCoplanar() ? 3 : 1);
        SurfaceSettings surface = settings.tuning().surface().withMaxBoxes(0).withStartPoints(RANDOM_SETS);
        Search search = new Search(
                space,
                Strategies.responseSurface(space, surface, settings.seed()),
                budget - 1,
                Math.min(settings.tuning().window(), Math.max(USUAL_WINDOW, budget / 3)));
        Queue<CompletableFuture<Double>> window = new ArrayDeque<>(List.of(evaluate.apply(sets.get(0))));
        boolean early = false;
        while (true) {
            early |= progress.finishRequested()
                    || (settings.timeLimitSeconds() > 0
                            && (System.nanoTime() - beganNanos) / 1e9 >= settings.timeLimitSeconds());
            Optional<Choice> next = early ? Optional.empty() : search.ask();
            if (next.isPresent()) {
                sets.add(backAndForth(
                        space.beams(next.get()).stream().map(this::arcOf).toList()));
                window.add(evaluate.apply(sets.get(sets.size() - 1)));
            } else if (window.isEmpty()) {
                return early;
            } else {
                double value = Workers.await(window.remove());
                if (!values.isEmpty()) {
                    search.tell(Value.estimate(value));
                }
                values.add(value);
                progress.evaluated(values.size(), budget, value, Collections.min(values));
            }
        }
    }

    /**
     * The search measures how alike two candidates are by the angle between their directions. So an arc stands as a beam near the
     * horizontal, whose gantry angle follows the arc's collimator, and which the couch then turns as it turns the arc.
     */
    private SearchSpace space() {
        return new SearchSpace(
                candidates.couchesDeg().stream()
                        .flatMap(couchDeg -> COLLIMATORS_DEG.stream().map(deg -> new Beam(90 + deg / 2, couchDeg, deg)))
                        .toList(),
                List.of(),
                technique.arcs());
    }

    private Arc arcOf(Beam standIn) {
        return candidates.at(Math.IEEEremainder(standIn.couchDeg(), 360) + 0.0, standIn.collimatorDeg());
    }

    /** Each arc begins about where the last one ended. */
    private static List<Arc> backAndForth(List<Arc> arcs) {
        return IntStream.range(0, arcs.size())
                .mapToObj(n -> n % 2 == 0 ? arcs.get(n) : arcs.get(n).reversed())
                .toList();
    }

    private static SearchOutcome outcome(
            String method,
            List<Arc> arcs,
            List<Double> values,
            SearchOutcome.@Nullable Comparison comparison,
            boolean early) {
        return new SearchOutcome(
                method,
                arcs.stream().flatMap(arc -> arc.sectors().stream()).toList(),
                values.size(),
                values,
                comparison,
                null,
                early,
                List.of());
    }
}
