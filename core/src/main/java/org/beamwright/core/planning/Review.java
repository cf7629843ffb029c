package org.beamwright.core.planning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.Parallel;
import org.beamwright.core.engine.DoseEstimate;
import org.beamwright.core.engine.DvhNoise;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.evaluation.StructureShapes;
import org.beamwright.core.goals.DoseLimit;
import org.beamwright.core.goals.GoalsState;
import org.beamwright.core.goals.Misses;
import org.beamwright.core.objective.Conflicts;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.task.Workspace;

/** Judges a finished dose: each criterion with its uncertainty, and why one is missed. */
final class Review {
    /** A miss within this share of the highest prescription may be mended by a small change of the segments. */
    private static final double NEAR_MISS = 0.02;

    /** Scaling aims this share further, since the next simulation has other noise. */
    private static final double SCALING_RESERVE = 0.003;

    private final PlanningCase planningCase;
    private final StructureShapes shapes;
    private final DoseEstimate dose;
    private final Map<String, Dvh> histograms = new HashMap<>();
    private final List<Measured> criteria = new ArrayList<>();

    /** @param worstGy the dose that the limit applies to, at the unfavourable end of its uncertainty */
    private record Measured(
            int structure,
            StructureGoals goals,
            Criterion criterion,
            double value,
            double uncertainty,
            DoseLimit limit,
            double worstGy) {
        boolean met() {
            return Plan.Outcome.isMet(criterion, value, uncertainty);
        }

        boolean isAbsolute() {
            return goals.priority() == StructureGoals.CRITICAL
                    && limit.side() > 0
                    && goals.penalties().isEmpty();
        }
    }

    Review(PlanningCase planningCase, StructureShapes shapes, DoseEstimate dose) {
        this.planningCase = planningCase;
        this.shapes = shapes;
        this.dose = dose;
        List<StructureGoals> structures = planningCase.protocol().structures();
        for (int s = 0; s < structures.size(); s++) {
            if (!structures.get(s).criteria().isEmpty()) {
                measure(s, structures.get(s));
            }
        }
    }

    private void measure(int structure, StructureGoals goals) {
        Dvh dvh = dvh(goals);
        DvhNoise noise = new DvhNoise(
                dose, planningCase.structure(goals), planningCase.patient().grid());
        for (Criterion criterion : goals.criteria()) {
            DoseLimit limit = DoseLimit.of(criterion, dvh.volumeCc());
            ToDoubleFunction<Dvh> valueGy = each -> limit.judgedGy(criterion, each);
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
                .mapToInt(measured -> measured.goals().priority())
                .distinct()
                .sorted()
                .map(priority ->
                        (int) missed().filter(measured -> measured.goals().priority() == priority)
                                .count());
        return new Misses(
                IntStream.concat(
                                IntStream.of((int)
                                        missed().filter(Measured::isAbsolute).count()),
                                byPriority)
                        .toArray(),
                1);
    }

    /** Tells whether a criterion is missed that the optimiser did not know it missed, and could yet meet. */
    boolean hasMendableMiss(GoalsState state) {
        boolean exact = dose.partsGy().isEmpty() && shapes.outlines().isEmpty();
        return !exact
                && missed().anyMatch(measured -> measured.isAbsolute()
                        || (Math.abs(measured.worstGy() - measured.limit().limitGy())
                                        <= NEAR_MISS * planningCase.highestPrescriptionGy()
                                && state.goals().stream()
                                        .anyMatch(goal -> goal.structure() == measured.structure()
                                                && goal.criterion().equals(measured.criterion()))));
    }

    /** Returns the factor on the dose that keeps every limit which is never given up; 1 if all are kept. */
    double safeScale() {
        return missed().filter(Measured::isAbsolute)
                .mapToDouble(
                        measured -> (1 - SCALING_RESERVE) * measured.limit().limitGy() / measured.worstGy())
                .reduce(1, Math::min);
    }

    List<Plan.Outcome> outcomes(float[] idealGy) {
        Map<String, Dvh> ideal = new HashMap<>();
        Conflicts conflicts = new Conflicts(planningCase, new Workspace(Parallel.SERIAL, 0));
        List<Plan.Outcome> outcomes = new ArrayList<>();
        for (Measured measured : criteria) {
            StructureGoals goals = measured.goals();
            double idealValue = ideal.computeIfAbsent(goals.name(), name -> shapes.dvh(goals, idealGy))
                    .value(measured.criterion());
            outcomes.add(new Plan.Outcome(
                    goals.name(),
                    measured.criterion(),
                    goals.priority(),
                    measured.value(),
                    idealValue,
                    measured.met() ? "" : explain(measured, idealValue, conflicts),
                    measured.uncertainty()));
        }
        return outcomes;
    }

    private Stream<Measured> missed() {
        return criteria.stream().filter(measured -> !measured.met());
    }

    private static String explain(Measured measured, double idealValue, Conflicts conflicts) {
        Criterion criterion = measured.criterion();
        String unit = criterion.metric().unit();
        List<String> causes = new ArrayList<>(conflicts.of(measured.goals(), criterion));
        if (!measured.goals().penalties().isEmpty()) {
            causes.add("Its penalties are written, so the planner did not adapt them.");
        }
        if (criterion.isMetBy(idealValue)) {
            causes.add("The ideal fluence meets it, so more segments may.");
        } else if (causes.isEmpty()) {
            causes.add("These beams cannot meet it together with the other criteria; more beams may.");
        }
        String amount = criterion.isMetBy(measured.value())
                ? String.format(
                        Locale.ROOT,
                        "Too close to call: it is within its uncertainty of %.2f %s of the limit.",
                        measured.uncertainty(),
                        unit)
                : String.format(
                        Locale.ROOT, "Missed by %.2f %s.", Math.abs(measured.value() - criterion.limit()), unit);
        return amount + " " + String.join(" ", causes);
    }
}
