package org.beamwright.core.objective;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.geometry.Grid;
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

    /** Sequencing may leave a target this share of its D95. */
    private static final double KEPT_COVERAGE = 0.983;

    private static final double MOST_RESCALING = 0.01;

    /** A miss within this share of the prescription is never given up, since the plan is nearly there. */
    private static final double NEAR_MISS = 0.015;

    private final VoxelSample sample;
    private final Shaping shaping;
    private final Terms base;
    private final List<Claim> claims = new ArrayList<>();
    private int rounds;
    private boolean inSegments;

    private static final class Claim {
        final Structure structure;
        final Criterion criterion;
        final int priority;
        final Demand demand;
        final Pull pull;
        int doublings;
        double excessGy;
        double reviewedExcessGy = Double.POSITIVE_INFINITY;
        boolean met;
        boolean givenUp;

        Claim(Structure structure, Criterion criterion, int priority, Demand demand, Pull pull) {
            this.structure = structure;
            this.criterion = criterion;
            this.priority = priority;
            this.demand = demand;
            this.pull = pull;
        }

        boolean isMetAt(double scale) {
            return scale == 1 ? met : demand.side() * (scale * valueGy() - demand.limitGy()) <= 0;
        }

        /** Returns the factor on the dose that would just meet it. */
        double meetingScale() {
            return (1 - demand.side() * 5e-4) * demand.limitGy() / valueGy();
        }

        double valueGy() {
            return demand.limitGy() + demand.side() * excessGy;
        }

        boolean hasStalled() {
            return !met && !givenUp && excessGy > 0.6 * reviewedExcessGy;
        }

        int maxDoublings() {
            return (int)
                    (priority == StructureGoals.CRITICAL
                            ? Knobs.get("d1", 6)
                            : priority == StructureGoals.COVERAGE ? Knobs.get("d2", 3) : Knobs.get("d3", 2));
        }
    }

    Negotiation(VoxelSample sample, Shaping shaping, Terms base) {
        this.sample = sample;
        this.shaping = shaping;
        this.base = base;
        List<StructureGoals> structures = sample.anatomy().goals();
        double hotSpotGy = HOT_SPOT * sample.anatomy().planningCase().highestPrescriptionGy();
        boolean limitsHotSpots = structures.stream()
                .anyMatch(s -> s.role() == Role.TISSUE && s.criteria().stream().anyMatch(Negotiation::isHotSpotLimit));
        for (int s = 0; s < structures.size(); s++) {
            StructureGoals goals = structures.get(s);
            if (!goals.penalties().isEmpty()) {
                continue;
            }
            for (Criterion criterion : goals.criteria()) {
                claim(s, criterion, goals.priority(), shaping);
            }
            if (!limitsHotSpots
                    && goals.role() != Role.ORGAN
                    && goals.criteria().stream().noneMatch(Negotiation::isHotSpotLimit)) {
                claim(
                        s,
                        new Criterion(Criterion.Metric.DOSE_AT_CC, 0.1, false, hotSpotGy),
                        StructureGoals.CRITICAL,
                        shaping);
            }
        }
    }

    /** Returns the next round's terms. */
    public Terms terms() {
        return terms(1);
    }

    Terms terms(double softening) {
        Terms terms = base.copy();
        claims.forEach(claim -> claim.pull.addTo(terms, softening));
        return terms;
    }

    /** Takes in a round's total dose, on the whole grid. */
    public void adapt(float[] doseGy) {
        Grid grid = sample.anatomy().planningCase().patient().grid();
        double[] rowsGy = sample.withMeans(row -> doseGy[sample.voxels()[row]]);
        Map<String, Dvh> histograms = new HashMap<>();
        for (Claim claim : claims) {
            Dvh dvh = histograms.computeIfAbsent(claim.structure.name(), name -> Dvh.of(claim.structure, grid, doseGy));
            double valueGy = claim.demand.valueGy(dvh);
            claim.met = claim.criterion.isMetBy(dvh.value(claim.criterion));
            claim.excessGy = claim.demand.side() * (valueGy - claim.demand.limitGy());
            claim.pull.adapt(doseGy, rowsGy, valueGy, inSegments ? Knobs.get("step2", 0.6) : 1);
        }
        if (++rounds % ROUNDS_BETWEEN_REVIEWS == 0) {
            review(rowsGy);
        }
        if (Knobs.get("log", 0) > 0) {
            System.err.println(rounds + " "
                    + claims.stream()
                            .map(c -> String.format(
                                    "%s %.2f%s%s",
                                    c.structure.name().substring(0, 3)
                                            + c.structure
                                                    .name()
                                                    .substring(
                                                            c.structure.name().length() - 1),
                                    c.excessGy,
                                    "+".repeat(c.doublings),
                                    c.givenUp ? "x" : ""))
                            .collect(Collectors.joining(" ")));
        }
    }

    /** True if the last dose met every criterion that has not been given up. */
    public boolean isSettled() {
        return claims.stream().allMatch(claim -> claim.met || claim.givenUp);
    }

    /** From here on the doses are those of segments, which must also keep the coverage that the ideal fluence gives. */
    public void beginSegments(float[] idealGy) {
        PlanningCase planningCase = sample.anatomy().planningCase();
        for (int target : inSegments ? new int[0] : sample.anatomy().targets()) {
            StructureGoals goals = sample.anatomy().goals().get(target);
            double coveredGy = Dvh.of(
                            planningCase.structure(goals),
                            planningCase.patient().grid(),
                            idealGy)
                    .doseAtPercentGy(95);
            if (goals.penalties().isEmpty()) {
                claim(
                        target,
                        new Criterion(Criterion.Metric.DOSE_AT_PERCENT, 95, true, KEPT_COVERAGE * coveredGy),
                        goals.priority(),
                        shaping);
            }
        }
        inSegments = true;
        rounds = 0;
    }

    /** Judges the last dose at the scale that suits it best: 1, or a little off where that meets more. */
    public Verdict verdict() {
        double safeScale = claims.stream()
                .filter(claim -> claim.priority == StructureGoals.CRITICAL && claim.demand.side() > 0 && !claim.met)
                .mapToDouble(Claim::meetingScale)
                .reduce(1, Math::min);
        return DoubleStream.concat(
                        DoubleStream.of(safeScale),
                        claims.stream()
                                .mapToDouble(Claim::meetingScale)
                                .filter(scale -> Math.abs(scale - 1) <= MOST_RESCALING))
                .mapToObj(this::verdictAt)
                .reduce((best, other) -> other.isBetterThan(best) ? other : best)
                .orElseThrow();
    }

    private Verdict verdictAt(double scale) {
        int[] misses = claims.stream()
                .mapToInt(claim -> claim.priority)
                .distinct()
                .sorted()
                .map(priority -> (int) claims.stream()
                        .filter(c -> c.priority == priority && !c.isMetAt(scale))
                        .count())
                .toArray();
        return new Verdict(misses, scale);
    }

    private void review(double[] rowsGy) {
        List<Claim> stalled = claims.stream().filter(Claim::hasStalled).toList();
        stalled.stream()
                .filter(claim -> claim.doublings == claim.maxDoublings())
                .filter(claim -> claim.priority > StructureGoals.CRITICAL || claim.demand.side() < 0)
                .max(Comparator.<Claim>comparingInt(claim -> claim.priority)
                        .thenComparingDouble(claim -> claim.excessGy))
                .ifPresent(claim -> giveUp(claim, rowsGy));
        for (Claim claim : stalled) {
            if (claim.doublings < claim.maxDoublings() && (!inSegments || claim.pull.isSaturated())) {
                claim.doublings++;
                claim.pull.strengthen();
            }
        }
        claims.forEach(claim -> claim.reviewedExcessGy = claim.met ? Double.POSITIVE_INFINITY : claim.excessGy);
    }

    /** A near miss keeps its pull, and so does coverage that the ideal fluence had; either may yet be met. */
    private void giveUp(Claim claim, double[] rowsGy) {
        boolean near =
                claim.excessGy <= NEAR_MISS * sample.anatomy().planningCase().highestPrescriptionGy();
        if (inSegments && (near || claim.priority <= StructureGoals.COVERAGE)) {
            return;
        }
        claim.givenUp = true;
        if (!near || claim.priority > StructureGoals.COVERAGE) {
            claim.pull.resign(rowsGy, 1.0 / (1 << claim.doublings), claim.valueGy());
        }
    }

    private void claim(int index, Criterion criterion, int priority, Shaping shaping) {
        PlanningCase planningCase = sample.anatomy().planningCase();
        Structure structure = planningCase.structure(sample.anatomy().goals().get(index));
        Demand demand =
                Demand.of(criterion, structure.volumeCc(planningCase.patient().grid()));
        double stiffness = priority == StructureGoals.CRITICAL
                ? Knobs.get("k1", 40)
                : priority == StructureGoals.COVERAGE ? Knobs.get("k2", 30) : Knobs.get("k3", 10) / (priority - 2);
        claims.add(
                new Claim(structure, criterion, priority, demand, new Pull(demand, index, stiffness, sample, shaping)));
    }

    private static boolean isHotSpotLimit(Criterion criterion) {
        return !criterion.atLeast()
                && (criterion.metric() == Criterion.Metric.MAX || criterion.metric() == Criterion.Metric.DOSE_AT_CC);
    }
}
