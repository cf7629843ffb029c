package org.beamwright.core.objective;

import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.StructureGoals;

/** One criterion in a negotiation: its pull, and how the last dose stood against it. */
final class Claim {
    /** A claim has stalled if more than this share of its excess is left since the last review. */
    private static final double STALLED_SHARE = 0.6;

    private final Structure structure;
    private final Criterion criterion;
    private final int priority;
    private final Demand demand;
    private final Pull pull;
    private int doublings;
    private double valueGy;
    private double reviewedExcessGy = Double.POSITIVE_INFINITY;
    private boolean met;
    private boolean givenUp;

    Claim(int index, Criterion criterion, int priority, VoxelSample sample, Shaping shaping) {
        PlanningCase planningCase = sample.anatomy().planningCase();
        this.criterion = criterion;
        this.priority = priority;
        structure = planningCase.structure(sample.anatomy().goals().get(index));
        demand = Demand.of(criterion, structure.volumeCc(planningCase.patient().grid()));
        pull = new Pull(demand, index, stiffness(priority), sample, shaping);
    }

    /** Against a target voxel's weight. With the doublings that a priority allows, it sets the greatest force. */
    private static double stiffness(int priority) {
        return switch (priority) {
            case StructureGoals.CRITICAL -> 40;
            case StructureGoals.COVERAGE -> 30;
            default -> 10 / StrictMath.pow(2, priority - StructureGoals.COVERAGE - 1);
        };
    }

    boolean canStrengthen() {
        return doublings
                < switch (priority) {
                    case StructureGoals.CRITICAL -> 6;
                    case StructureGoals.COVERAGE -> 3;
                    default -> 2;
                };
    }

    Structure structure() {
        return structure;
    }

    int priority() {
        return priority;
    }

    Pull pull() {
        return pull;
    }

    /** True for an upper limit of the first priority, which is never given up. */
    boolean isAbsolute() {
        return priority == StructureGoals.CRITICAL && demand.side() > 0;
    }

    void adapt(Dvh dvh, float[] doseGy, double[] rowsGy, double pace) {
        valueGy = demand.valueGy(dvh);
        met = criterion.isMetBy(dvh.value(criterion));
        pull.adapt(doseGy, rowsGy, valueGy, pace);
    }

    double excessGy() {
        return demand.side() * (valueGy - demand.limitGy());
    }

    boolean isMetAt(double scale) {
        return scale == 1 ? met : demand.side() * (scale * valueGy - demand.limitGy()) <= 0;
    }

    /** Returns the factor on the dose that would just meet it. */
    double meetingScale() {
        return (1 - demand.side() * 5e-4) * demand.limitGy() / valueGy;
    }

    boolean isSettled() {
        return met || givenUp;
    }

    boolean hasStalled() {
        return !isSettled() && excessGy() > STALLED_SHARE * reviewedExcessGy;
    }

    void markReviewed() {
        reviewedExcessGy = met ? Double.POSITIVE_INFINITY : excessGy();
    }

    void strengthen() {
        doublings++;
        pull.strengthen();
    }

    /** Stops waiting for it, and leaves its pull as it is. */
    void stopWaiting() {
        givenUp = true;
    }

    void resign(double[] rowsGy) {
        givenUp = true;
        pull.resign(rowsGy, 1.0 / (1 << doublings), valueGy);
    }
}
