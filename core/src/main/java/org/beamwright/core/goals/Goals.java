package org.beamwright.core.goals;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.beamwright.core.Internal;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.protocol.Penalty;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.sampling.VoxelSample;

/** A plan's goals from round to round: each dose adapts their penalties, and {@link Priorities} says which of them act. */
@Internal
public final class Goals {
    private static final int FLUENCE_ROUNDS_BETWEEN_REVIEWS = 2;
    private static final int SEGMENT_ROUNDS_BETWEEN_REVIEWS = 3;

    /** An organ's dose settles under a steady force in about so many rounds. */
    private static final int SPARING_ROUNDS = 3;

    /** Segments follow a penalty slowly, so thresholds that moved at full pace would overshoot. */
    private static final double SEGMENT_PACE = 0.6;

    private static final double LEAST_UNIT_WEIGHT = 1e-6;

    private final VoxelSample sample;
    private final List<Goal> goals;
    private final Priorities priorities;

    /** Written penalties may be of any size, and the goals' must be a match for them. */
    private final double unitWeight;

    private int rounds;
    private boolean inSegments;

    /**
     * Takes the goals up where an earlier step left them.
     *
     * @param allowancesGy for each of the protocol's criteria in order, how far inside its limit to stay; or none
     */
    public Goals(ConformalDose conformal, double[] allowancesGy, GoalsState state) {

        sample = conformal.sample();
        Protocol protocol = sample.anatomy().protocol();
        goals = GoalList.of(conformal, allowancesGy);
        priorities = new Priorities(goals, protocol.highestPrescriptionGy());
        unitWeight = protocol.isAutomatic()
                ? 1
                : Math.max(
                        LEAST_UNIT_WEIGHT,
                        protocol.targets().stream()
                                        .flatMap(target -> target.penalties().stream())
                                        .mapToDouble(Penalty::weight)
                                        .sum()
                                / ConformalDose.TARGET_WEIGHT);
        rounds = state.rounds();
        inSegments = state.inSegments();
        for (int n = 0; n < state.goals().size(); n++) {
            goals.get(n).restore(state.goals().get(n));
        }
    }

    public GoalsState state() {
        return new GoalsState(
                rounds, inSegments, goals.stream().map(Goal::state).toList());
    }

    /** Adds the next round's terms. Before any round, they are soft ones for every criterion that the anatomy does not rule out. */
    public void addTo(TermSink terms) {
        boolean begun = goals.stream().anyMatch(goal -> !goal.isWaiting());
        for (Goal goal : goals) {
            if (begun && !goal.isWaiting()) {
                goal.penalty().addTo(terms, unitWeight * goal.stiffness());
            } else if (!begun
                    && goal.purpose.isCriterion()
                    && goal.purpose != Purpose.COLD_TAIL
                    && !goal.isRuledOut()) {
                goal.penalty().addTo(terms, unitWeight * Stiffness.withoutRounds(goal.priority()));
            }
        }
    }

    /** Takes in a round's total dose, on the whole grid. */
    public void adapt(float[] doseGy) {
        RoundDose dose = measure(doseGy);
        // In segments an organ's kept level is out of reach, so it goes on with the force that the fluence needed.
        goals.stream()
                .filter(goal -> !goal.isWaiting() && !(inSegments && goal.purpose == Purpose.KEPT_SPARING))
                .forEach(goal -> goal.adapt(dose));
        rounds++;

        if (!inSegments) {
            priorities.defend();
        }
        if (rounds % (inSegments ? SEGMENT_ROUNDS_BETWEEN_REVIEWS : FLUENCE_ROUNDS_BETWEEN_REVIEWS) == 0) {
            priorities.review(inSegments).forEach(goal -> goal.adapt(dose));
        }
        while (isTurnOver() && !priorities.next().isEmpty()) {
            priorities.beginTurn().forEach(goal -> goal.adapt(dose));
            rounds = 0;
        }
    }

    /** True if every goal has had its turn, and the last dose keeps all that has not been conceded. */
    public boolean isSettled() {
        return isTurnOver() && priorities.next().isEmpty();
    }

    /** From here on the doses are those of segments, which must also keep the coverage that the ideal fluence gives. */
    public void beginSegments(float[] idealGy) {
        RoundDose dose = measure(idealGy);
        priorities.beginSegments().forEach(goal -> goal.adapt(dose));
        inSegments = true;
        rounds = 0;
    }

    /** Takes up again each goal that was conceded, but that the last dose nearly meets. */
    public void retryNearMisses() {
        priorities.retryNearMisses();
    }

    /** Judges the last dose at the scale that suits it best: 1, a little off where that meets more, or as low as safety needs. */
    public Misses misses() {
        return Misses.atBestScale(goals, priorities);
    }

    public long concededCriteria() {
        return goals.stream()
                .filter(goal -> goal.purpose == Purpose.STATED && goal.isConceded())
                .count();
    }

    /** Returns the constraints. */
    public List<Constraint> constraints() {
        return goals.stream()
                .filter(goal -> goal.criterion.constraint())
                .map(goal -> Constraint.of(goal, sample))
                .toList();
    }

    private boolean isTurnOver() {
        boolean sparing = goals.stream().anyMatch(goal -> goal.purpose == Purpose.SPARING && !goal.isWaiting());
        return priorities.isSettled(inSegments) && (inSegments || !sparing || rounds >= SPARING_ROUNDS);
    }

    private RoundDose measure(float[] doseGy) {
        Map<Function<float[], Dvh>, Dvh> histograms = new HashMap<>();
        goals.forEach(goal -> goal.measure(
                histograms.computeIfAbsent(goal.subject.histogram(), histogram -> histogram.apply(doseGy))));
        return new RoundDose(
                doseGy, sample.withMeans(row -> doseGy[sample.voxels()[row]]), inSegments ? SEGMENT_PACE : 1);
    }
}
