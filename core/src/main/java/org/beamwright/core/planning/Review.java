package org.beamwright.core.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.engine.DoseEstimate;
import org.beamwright.core.engine.DvhNoise;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.evaluation.Histograms;
import org.beamwright.core.evaluation.StructureShapes;
import org.beamwright.core.goals.DoseLimit;
import org.beamwright.core.goals.GoalState;
import org.beamwright.core.goals.GoalsState;
import org.beamwright.core.goals.Misses;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.StructureGoals;

/** Judges a finished dose: each criterion with its uncertainty. */
final class Review {
    /** A miss within this share of the highest prescription may be mended by a small change of the segments. */
    private static final double NEAR_MISS = 0.02;

    /** Scaling aims this share further, since the next simulation has other noise. */
    private static final double SCALING_RESERVE = 0.003;

    private final PlanningCase planningCase;
    private final StructureShapes shapes;
    private final DoseEstimate dose;
    private final Map<String, Dvh> histograms;
    private final List<Measured> criteria = new ArrayList<>();

    Review(PlanningCase planningCase, StructureShapes shapes, DoseEstimate dose) {
        this.planningCase = planningCase;
        this.shapes = shapes;
        this.dose = dose;
        List<StructureGoals> structures = planningCase.protocol().structures();
        histograms = new HashMap<>(shapes.judged(structures, dose.doseGy()));
        for (int s = 0; s < structures.size(); s++) {
            if (!structures.get(s).criteria().isEmpty()) {
                measure(s, structures.get(s));
            }
        }
    }

    private void measure(int structure, StructureGoals goals) {
        Dvh dvh = dvh(goals);
        Histograms onVoxels = new Histograms(goals, planningCase.patient());
        DvhNoise noise = new DvhNoise(dose, onVoxels);
        for (Criterion criterion : goals.criteria()) {
            DoseLimit limit =
                    DoseLimit.of(criterion, onVoxels, planningCase.patient().grid());
            ToDoubleFunction<Dvh> valueGy = each -> each.decidingGy(criterion);
            criteria.add(new Measured(
                    structure,
                    goals,
                    criterion,
                    dvh.value(criterion),
                    noise.uncertainty(each -> each.value(criterion)),
                    limit,
                    valueGy.applyAsDouble(dvh) + limit.side() * noise.uncertainty(valueGy)));
        }
    }

    DoseEstimate dose() {
        return dose;
    }

    Dvh dvh(StructureGoals goals) {
        return histograms.computeIfAbsent(goals.name(), name -> shapes.dvh(goals, dose.doseGy()));
    }

    Misses misses() {
        IntStream byPriority = criteria.stream()
                .mapToInt(Measured::priority)
                .distinct()
                .sorted()
                .map(priority -> (int) missed().filter(measured -> measured.priority() == priority)
                        .count());
        return new Misses(
                IntStream.concat(
                                IntStream.of(missedConstraints().size(), (int)
                                        missed().filter(this::isAbsolute).count()),
                                byPriority)
                        .toArray(),
                1);
    }

    List<Measured> missedConstraints() {
        return missed().filter(measured -> measured.criterion().constraint()).toList();
    }

    /** Says why a dose that misses a constraint is no plan. */
    String refusal() {
        List<Measured> missed = missedConstraints();
        int side = missed.get(0).limit().side();
        Optional<Measured> rival =
                missed.stream().allMatch(measured -> measured.limit().side() == side)
                        ? tightestConstraint(-side)
                        : Optional.empty();
        return "no deliverable plan on these beams was found that keeps every constraint. The best misses "
                + missed.stream()
                        .map(measured -> String.format(
                                Locale.ROOT,
                                "%s by %.2f Gy",
                                measured.name(),
                                measured.limit().excessGy(measured.worstGy())))
                        .collect(Collectors.joining(" and "))
                + rival.map(other -> ", where " + other.name() + " has the least room")
                        .orElse("")
                + ". Loosen one, move it to the criteria, or try more beams or segments";
    }

    private Optional<Measured> tightestConstraint(int side) {
        return criteria.stream()
                .filter(measured ->
                        measured.criterion().constraint() && measured.limit().side() == side)
                .max(Comparator.comparingDouble(measured -> measured.limit().excessGy(measured.worstGy())));
    }

    /** Tells whether a criterion is missed that the optimiser did not know it missed, and could yet meet. */
    boolean hasMendableMiss(GoalsState state) {
        boolean exact = dose.partsGy().isEmpty() && shapes.outlines().isEmpty();
        return !exact
                && missed().anyMatch(measured -> isAbsolute(measured)
                        || measured.in(state)
                                .filter(goal -> goal.standing() == GoalState.Standing.SOUGHT
                                        || measured.limit().excessGy(measured.worstGy())
                                                <= NEAR_MISS * planningCase.highestPrescriptionGy())
                                .isPresent());
    }

    /** Returns the factor on the dose that keeps every upper limit which is never given up; 1 if all are kept. */
    double safeScale() {
        return missed().filter(
                        measured -> isAbsolute(measured) && measured.limit().side() > 0)
                .mapToDouble(
                        measured -> (1 - SCALING_RESERVE) * measured.limit().limitGy() / measured.worstGy())
                .reduce(1, Math::min);
    }

    List<Plan.Outcome> outcomes(float[] idealGy, Causes causes) {
        Map<String, Dvh> ideal = shapes.judged(planningCase.protocol().structures(), idealGy);
        List<Plan.Outcome> outcomes = new ArrayList<>();
        for (Measured measured : criteria) {
            StructureGoals goals = measured.goals();
            double idealValue = Objects.requireNonNull(ideal.get(goals.name())).value(measured.criterion());
            outcomes.add(new Plan.Outcome(
                    goals.name(),
                    measured.criterion(),
                    measured.priority(),
                    measured.value(),
                    idealValue,
                    measured.met() ? "" : causes.of(measured, idealValue),
                    measured.uncertainty()));
        }
        return outcomes;
    }

    private Stream<Measured> missed() {
        return criteria.stream().filter(measured -> !measured.met());
    }

    /** An upper limit of the first priority is never given up, unless a constraint asks for dose. */
    private boolean isAbsolute(Measured measured) {
        return measured.criterion().constraint()
                || (measured.priority() == StructureGoals.CRITICAL
                        && measured.limit().side() > 0
                        && measured.goals().penalties().isEmpty()
                        && criteria.stream()
                                .noneMatch(other -> other.criterion().constraint()
                                        && other.criterion().atLeast()));
    }
}
