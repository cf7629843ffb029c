package org.beamwright.core.objective;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;

/**
 * Adapts the pull of each criterion to the dose of the last round. A criterion that has stopped gaining is made
 * stronger, as far as its priority allows; then it is given up, the least important and furthest off first.
 */
public final class Negotiation {
    private static final int ROUNDS_BETWEEN_REVIEWS = 3;

    /** The share of the highest prescription that the patient's hottest 0.1 cc may reach where the protocol is silent. */
    private static final double HOT_SPOT = 1.12;

    /** Sequencing must leave a target this share of its D95. */
    private static final double KEPT_COVERAGE = 0.983;

    /** All monitor units may be scaled by this much to meet one criterion more. */
    private static final double MOST_RESCALING = 0.01;

    /** A miss within this share of the prescription may yet be mended. */
    private static final double NEAR_MISS = 0.015;

    /** Segments follow a pull slowly, so thresholds that moved at full pace would overshoot. */
    private static final double SEGMENT_PACE = 0.6;

    private final VoxelSample sample;
    private final PlanningCase planningCase;
    private final Shaping shaping;
    private final Terms base;
    private final List<Claim> claims = new ArrayList<>();
    private int rounds;
    private boolean inSegments;

    Negotiation(VoxelSample sample, Shaping shaping, Terms base) {
        this.sample = sample;
        this.shaping = shaping;
        this.base = base;
        planningCase = sample.anatomy().planningCase();
        List<StructureGoals> structures = sample.anatomy().goals();
        Criterion hotSpot =
                new Criterion(Criterion.Metric.DOSE_AT_CC, 0.1, false, HOT_SPOT * planningCase.highestPrescriptionGy());
        boolean written = structures.stream().anyMatch(s -> s.role() == Role.TISSUE && limitsHotSpots(s));
        for (int s = 0; s < structures.size(); s++) {
            StructureGoals goals = structures.get(s);
            if (!goals.penalties().isEmpty()) {
                continue;
            }
            for (Criterion criterion : goals.criteria()) {
                claims.add(new Claim(s, criterion, goals.priority(), sample, shaping));
            }
            if (!written && goals.role() != Role.ORGAN && !limitsHotSpots(goals)) {
                claims.add(new Claim(s, hotSpot, StructureGoals.CRITICAL, sample, shaping));
            }
        }
    }

    /** Returns the next round's terms. */
    public Terms terms() {
        return terms(1);
    }

    Terms terms(double softening) {
        Terms terms = base.copy();
        claims.forEach(claim -> claim.pull().addTo(terms, softening));
        return terms;
    }

    /** Takes in a round's total dose, on the whole grid. */
    public void adapt(float[] doseGy) {
        double[] rowsGy = sample.withMeans(row -> doseGy[sample.voxels()[row]]);
        Map<String, Dvh> histograms = new HashMap<>();
        for (Claim claim : claims) {
            Dvh dvh = histograms.computeIfAbsent(claim.structure().name(), name -> dvh(claim.structure(), doseGy));
            claim.adapt(dvh, doseGy, rowsGy, inSegments ? SEGMENT_PACE : 1);
        }
        if (++rounds % ROUNDS_BETWEEN_REVIEWS == 0) {
            review(rowsGy);
        }
    }

    /** True if the last dose met every criterion that has not been given up. */
    public boolean isSettled() {
        return claims.stream().allMatch(Claim::isSettled);
    }

    /** From here on the doses are those of segments, which must also keep the coverage that the ideal fluence gives. */
    public void beginSegments(float[] idealGy) {
        for (int target : sample.anatomy().targets()) {
            StructureGoals goals = sample.anatomy().goals().get(target);
            if (!inSegments && goals.penalties().isEmpty()) {
                double keptGy = KEPT_COVERAGE
                        * dvh(planningCase.structure(goals), idealGy).doseAtPercentGy(95);
                claims.add(new Claim(
                        target,
                        new Criterion(Criterion.Metric.DOSE_AT_PERCENT, 95, true, keptGy),
                        goals.priority(),
                        sample,
                        shaping));
            }
        }
        inSegments = true;
        rounds = 0;
    }

    /** Judges the last dose at the scale that suits it best: 1, a little off where that meets more, or as low as safety needs. */
    public Verdict verdict() {
        double safeScale = claims.stream()
                .filter(claim -> claim.isAbsolute() && !claim.isMetAt(1))
                .mapToDouble(Claim::meetingScale)
                .reduce(1, Math::min);
        DoubleStream nearScales =
                claims.stream().mapToDouble(Claim::meetingScale).filter(scale -> Math.abs(scale - 1) <= MOST_RESCALING);
        return DoubleStream.concat(DoubleStream.of(safeScale), nearScales)
                .mapToObj(this::verdictAt)
                .reduce((best, other) -> other.isBetterThan(best) ? other : best)
                .orElseThrow();
    }

    private Verdict verdictAt(double scale) {
        IntStream absolute = IntStream.of(misses(Claim::isAbsolute, scale));
        IntStream byPriority = claims.stream()
                .mapToInt(Claim::priority)
                .distinct()
                .sorted()
                .map(priority -> misses(claim -> claim.priority() == priority, scale));
        return new Verdict(IntStream.concat(absolute, byPriority).toArray(), scale);
    }

    private int misses(Predicate<Claim> among, double scale) {
        return (int) claims.stream()
                .filter(claim -> among.test(claim) && !claim.isMetAt(scale))
                .count();
    }

    private void review(double[] rowsGy) {
        List<Claim> stalled = claims.stream().filter(Claim::hasStalled).toList();
        stalled.stream()
                .filter(claim -> !claim.canStrengthen() && !claim.isAbsolute())
                .max(Comparator.comparingInt(Claim::priority).thenComparingDouble(Claim::excessGy))
                .ifPresent(claim -> giveUp(claim, rowsGy));
        // Stiffer terms slow the segments down, so there a pull is strengthened only once its force is spent.
        stalled.stream()
                .filter(claim ->
                        claim.canStrengthen() && (!inSegments || claim.pull().isSaturated()))
                .forEach(Claim::strengthen);
        claims.forEach(Claim::markReviewed);
    }

    /** Coverage that is nearly met keeps its pull, and once there are segments so does any coverage or near miss. */
    private void giveUp(Claim claim, double[] rowsGy) {
        boolean near = claim.excessGy() <= NEAR_MISS * planningCase.highestPrescriptionGy();
        boolean important = claim.priority() <= StructureGoals.COVERAGE;
        if (inSegments && (near || important)) {
            return;
        }
        if (near && important) {
            claim.stopWaiting();
        } else {
            claim.resign(rowsGy);
        }
    }

    private Dvh dvh(Structure structure, float[] doseGy) {
        return Dvh.of(structure, planningCase.patient().grid(), doseGy);
    }

    private static boolean limitsHotSpots(StructureGoals goals) {
        return goals.criteria().stream()
                .anyMatch(c -> !c.atLeast()
                        && (c.metric() == Criterion.Metric.MAX || c.metric() == Criterion.Metric.DOSE_AT_CC));
    }
}
