package org.beamwright.core.goals;

import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.StructureGoals;

/** One criterion while a plan is optimised: its penalty, and how the last dose stood against it. */
final class Goal {
    /** A goal has stalled if more than this share of its excess is left since the last review. */
    private static final double STALLED_SHARE = 0.6;

    private final Subject subject;
    private final Criterion criterion;
    private final int priority;
    private final boolean absolute;
    private final double allowanceGy;
    private final DoseLimit limit;
    private final CriterionPenalty penalty;
    private int doublings;
    private double valueGy;
    private double reviewedExcessGy = Double.POSITIVE_INFINITY;
    private boolean met;
    private boolean givenUp;

    /** @param allowanceGy how far inside the criterion's limit the dose must be to count as meeting it */
    Goal(Subject subject, Criterion criterion, int priority, double allowanceGy, ConformalDose conformal) {
        this.subject = subject;
        this.criterion = criterion;
        this.priority = priority;
        this.allowanceGy = allowanceGy;
        limit = DoseLimit.of(criterion, subject.volumeCc(conformal.sample())).tightened(allowanceGy);
        absolute = priority == StructureGoals.CRITICAL && limit.side() > 0 && subject.whole();
        penalty = new CriterionPenalty(limit, subject, stiffness(priority), conformal);
    }

    GoalState state() {
        return new GoalState(subject.structure(), criterion, doublings, reviewedExcessGy, givenUp, penalty.state());
    }

    void restore(GoalState state) {
        doublings = state.doublings();
        reviewedExcessGy = state.reviewedExcessGy();
        givenUp = state.givenUp();
        penalty.restore(state.penalty());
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

    Structure voxels() {
        return subject.voxels();
    }

    int priority() {
        return priority;
    }

    CriterionPenalty penalty() {
        return penalty;
    }

    /** True for an upper limit of the first priority on a whole structure, which is never given up. */
    boolean isAbsolute() {
        return absolute;
    }

    void adapt(Dvh dvh, float[] doseGy, double[] rowsGy, double pace) {
        valueGy = limit.valueGy(dvh);
        met = allowanceGy == 0 ? criterion.isMetBy(dvh.value(criterion)) : excessGy() <= 0;
        penalty.adapt(doseGy, rowsGy, valueGy, pace);
    }

    double excessGy() {
        return limit.side() * (valueGy - limit.limitGy());
    }

    /** Returns the excess over the criterion's own limit, with no allowance. */
    double bareExcessGy() {
        return excessGy() - Math.max(0, allowanceGy);
    }

    void retry() {
        if (givenUp) {
            givenUp = false;
            penalty.retry(stiffness(priority) * (1 << doublings));
        }
    }

    boolean isMetAt(double scale) {
        return scale == 1 ? met : limit.side() * (scale * valueGy - limit.limitGy()) <= 0;
    }

    /** Returns the factor on the dose that would just meet it. */
    double meetingScale() {
        return (1 - limit.side() * 5e-4) * limit.limitGy() / valueGy;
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
        penalty.strengthen();
    }

    /** Stops waiting for it, and leaves its penalty as it is. */
    void stopWaiting() {
        givenUp = true;
    }

    void giveUp(double[] rowsGy) {
        givenUp = true;
        penalty.giveUp(rowsGy, 1.0 / (1 << doublings), valueGy);
    }
}
