package org.beamwright.core.goals;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.sampling.Anatomy;
import org.beamwright.core.sampling.VoxelSample;

/**
 * Adapts the penalty of each criterion to the dose of the last round. A criterion that has stopped gaining is made
 * stronger, as far as its priority allows; then it is given up, the least important and furthest off first.
 */
@Internal
public final class Goals {
    private static final int ROUNDS_BETWEEN_REVIEWS = 3;

    /** The share of the highest prescription that the patient's hottest 0.1 cc may reach where the protocol is silent. */
    private static final double HOT_SPOT = 1.12;

    /** The share of its prescription that the wall of the air in a target may reach, however cold that leaves the air. */
    private static final double CAVITY_WALL = 1.15;

    /** Sequencing must leave a target this share of its D95. */
    private static final double KEPT_COVERAGE = 0.983;

    /** All monitor units may be scaled by this much to meet one criterion more. */
    private static final double MOST_RESCALING = 0.01;

    /** A miss within this share of the prescription may yet be mended. */
    private static final double NEAR_MISS = 0.015;

    /** Segments follow a penalty slowly, so thresholds that moved at full pace would overshoot. */
    private static final double SEGMENT_PACE = 0.6;

    private final VoxelSample sample;
    private final Anatomy anatomy;
    private final ConformalDose conformal;
    private final List<Goal> goals = new ArrayList<>();
    private int rounds;
    private boolean inSegments;

    /**
     * Takes the goals up where an earlier step left them.
     *
     * @param allowancesGy for each of the protocol's criteria in order, how far inside its limit to stay; or none
     */
    public Goals(ConformalDose conformal, double[] allowancesGy, GoalsState state) {
        this.conformal = conformal;
        sample = conformal.sample();
        anatomy = sample.anatomy();
        addProtocolsGoals(allowancesGy);
        rounds = state.rounds();
        inSegments = state.inSegments();
        for (int n = 0; n < state.goals().size(); n++) {
            GoalState earlier = state.goals().get(n);
            if (n == goals.size()) {
                addCoverage(earlier.structure(), earlier.criterion());
            }
            goals.get(n).restore(earlier);
        }
    }

    private void addProtocolsGoals(double[] allowancesGy) {
        List<StructureGoals> structures = anatomy.goals();
        Criterion hotSpot = new Criterion(
                Criterion.Metric.DOSE_AT_CC,
                0.1,
                false,
                HOT_SPOT * anatomy.protocol().highestPrescriptionGy());
        boolean written = structures.stream().anyMatch(s -> s.role() == Role.TISSUE && limitsHotSpots(s));
        int place = 0;
        for (int s = 0; s < structures.size(); s++) {
            StructureGoals asked = structures.get(s);
            boolean automatic = asked.penalties().isEmpty();
            for (Criterion criterion : asked.criteria()) {
                if (automatic) {
                    goals.add(new Goal(
                            Subject.of(s, sample),
                            criterion,
                            asked.priority(),
                            allowancesGy.length == 0 ? 0 : allowancesGy[place],
                            conformal));
                }
                place++;
            }
            if (automatic && !written && asked.role() != Role.ORGAN && !limitsHotSpots(asked)) {
                goals.add(new Goal(Subject.of(s, sample), hotSpot, StructureGoals.CRITICAL, 0, conformal));
            }
            if (automatic && asked.role() == Role.TARGET) {
                Criterion unburnt =
                        new Criterion(Criterion.Metric.DOSE_AT_CC, 0.1, false, CAVITY_WALL * asked.prescriptionGy());
                Subject.cavityWall(s, sample)
                        .ifPresent(wall -> goals.add(new Goal(wall, unburnt, StructureGoals.CRITICAL, 0, conformal)));
            }
        }
    }

    private void addCoverage(int target, Criterion criterion) {
        goals.add(new Goal(
                Subject.of(target, sample),
                criterion,
                anatomy.goals().get(target).priority(),
                0,
                conformal));
    }

    public GoalsState state() {
        return new GoalsState(
                rounds, inSegments, goals.stream().map(Goal::state).toList());
    }

    /** Adds the next round's terms, with their weights times the softening. */
    public void addTo(TermSink terms, double softening) {
        goals.forEach(goal -> goal.penalty().addTo(terms, softening));
    }

    /** Takes in a round's total dose, on the whole grid. */
    public void adapt(float[] doseGy) {
        double[] rowsGy = sample.withMeans(row -> doseGy[sample.voxels()[row]]);
        Map<Structure, Dvh> histograms = new HashMap<>();
        for (Goal goal : goals) {
            Dvh dvh = histograms.computeIfAbsent(goal.voxels(), structure -> dvh(structure, doseGy));
            goal.adapt(dvh, doseGy, rowsGy, inSegments ? SEGMENT_PACE : 1);
        }
        if (++rounds % ROUNDS_BETWEEN_REVIEWS == 0) {
            review(rowsGy);
        }
    }

    /** True if the last dose met every criterion that has not been given up. */
    public boolean isSettled() {
        return goals.stream().allMatch(Goal::isSettled);
    }

    /** From here on the doses are those of segments, which must also keep the coverage that the ideal fluence gives. */
    public void beginSegments(float[] idealGy) {
        for (int target : anatomy.targets()) {
            if (!inSegments && anatomy.goals().get(target).penalties().isEmpty()) {
                double keptGy =
                        KEPT_COVERAGE * dvh(anatomy.structure(target), idealGy).doseAtPercentGy(95);
                addCoverage(target, new Criterion(Criterion.Metric.DOSE_AT_PERCENT, 95, true, keptGy));
            }
        }
        inSegments = true;
        rounds = 0;
    }

    /** Takes up again each goal that was given up, but that the last dose nearly meets. */
    public void retryNearMisses() {
        goals.stream().filter(this::isNear).forEach(Goal::retry);
    }

    /** Judges the last dose at the scale that suits it best: 1, a little off where that meets more, or as low as safety needs. */
    public Misses misses() {
        double safeScale = goals.stream()
                .filter(goal -> goal.isAbsolute() && !goal.isMetAt(1))
                .mapToDouble(Goal::meetingScale)
                .reduce(1, Math::min);
        DoubleStream nearScales =
                goals.stream().mapToDouble(Goal::meetingScale).filter(scale -> Math.abs(scale - 1) <= MOST_RESCALING);
        return DoubleStream.concat(DoubleStream.of(safeScale), nearScales)
                .mapToObj(this::missesAt)
                .reduce((best, other) -> other.isBetterThan(best) ? other : best)
                .orElseThrow();
    }

    private Misses missesAt(double scale) {
        IntStream absolute = IntStream.of(count(Goal::isAbsolute, scale));
        IntStream byPriority = goals.stream()
                .mapToInt(Goal::priority)
                .distinct()
                .sorted()
                .map(priority -> count(goal -> goal.priority() == priority, scale));
        return new Misses(IntStream.concat(absolute, byPriority).toArray(), scale);
    }

    private int count(Predicate<Goal> among, double scale) {
        return (int) goals.stream()
                .filter(goal -> among.test(goal) && !goal.isMetAt(scale))
                .count();
    }

    private void review(double[] rowsGy) {
        List<Goal> stalled = goals.stream().filter(Goal::hasStalled).toList();
        stalled.stream()
                .filter(goal -> !goal.canStrengthen() && !goal.isAbsolute())
                .max(Comparator.comparingInt(Goal::priority).thenComparingDouble(Goal::excessGy))
                .ifPresent(goal -> giveUp(goal, rowsGy));
        // Stiffer terms slow the segments down, so there a penalty is strengthened only once its force is spent.
        stalled.stream()
                .filter(goal ->
                        goal.canStrengthen() && (!inSegments || goal.penalty().isSaturated()))
                .forEach(Goal::strengthen);
        goals.forEach(Goal::markReviewed);
    }

    /** Coverage that is nearly met keeps its penalty, and once there are segments so does any coverage or near miss. */
    private void giveUp(Goal goal, double[] rowsGy) {
        boolean near = isNear(goal);
        boolean important = goal.priority() <= StructureGoals.COVERAGE;
        if (inSegments && (near || important)) {
            return;
        }
        if (near && important) {
            goal.stopWaiting();
        } else {
            goal.giveUp(rowsGy);
        }
    }

    private boolean isNear(Goal goal) {
        return goal.bareExcessGy() <= NEAR_MISS * anatomy.protocol().highestPrescriptionGy();
    }

    private Dvh dvh(Structure structure, float[] doseGy) {
        return Dvh.of(structure, anatomy.patient().grid(), doseGy);
    }

    private static boolean limitsHotSpots(StructureGoals asked) {
        return asked.criteria().stream()
                .anyMatch(c -> !c.atLeast()
                        && (c.metric() == Criterion.Metric.MAX || c.metric() == Criterion.Metric.DOSE_AT_CC));
    }
}
