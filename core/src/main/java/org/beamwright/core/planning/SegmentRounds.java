package org.beamwright.core.planning;

import java.util.List;
import org.beamwright.core.delivery.DeliveryDraft;
import org.beamwright.core.delivery.Differentiable;
import org.beamwright.core.delivery.Sequencer;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.goals.Misses;

/** Moves a draft's leaves and monitor units down the plan's own objective, in rounds. */
final class SegmentRounds {

    private static final int RESCALINGS = 4;

    /** So many more are spent before a limit that is never given up is kept by lowering the whole dose. */
    private static final int ROUNDS_FOR_SAFETY = 12;

    /** How far a leaf tip may move shrinks to this, and with it the error in the dose foreseen. */
    private static final double LEAST_TRAVEL_MM = 0.3;

    private static final double TRAVEL_AFTER_CONCESSION_MM = 2;

    private final Rounds rounds;
    private final Sequencer.Effort effort;

    private final DeliveryDraft draft;

    /** The draft's beamlet fluence and its doses, which are either computed or estimated. */
    private double[] x;

    private List<float[]> phasesGy;
    private boolean isComputed = true;

    private record Candidate(Treatment treatment, List<float[]> phasesGy, Misses misses) {}

    SegmentRounds(Rounds rounds, Sequencer.Effort effort, DeliveryDraft draft) {
        this(
                rounds,
                effort,
                draft,
                rounds.doseGy(draft.treatment(rounds.chosen.planningCase().isocentreMm())));
    }

    /** Takes a draft whose doses are known. */
    SegmentRounds(Rounds rounds, Sequencer.Effort effort, DeliveryDraft draft, List<float[]> phasesGy) {
        this.rounds = rounds;
        this.effort = effort;
        this.draft = draft;
        this.phasesGy = phasesGy;
        x = draft.beamletFluence();
    }

    /** Lets the shapes change freely. */
    void reshape() {
        for (int round = 1; round <= effort.reshapings(); round++) {
            // The first rounds mend the fit, whose errors say nothing about the criteria.
            if (round > 2) {
                adapt();
            }
            draft.reshape(objective(), effort.evaluations());
            update((effort.reshapings() - round) % effort.roundsPerDose() == 0);
        }
    }

    /** Shows the goals the dose as it stands. */
    void adapt() {
        rounds.adapt(phasesGy);
    }

    /** Moves the tips by less and less until the criteria are met, and returns the best round by their priorities. */
    SegmentDraft settle(int leastRounds, int mostRounds, double firstTravelMm, List<String> notes) {
        Candidate best = null;
        double travelMm = firstTravelMm;
        for (int round = 1; ; round++) {
            // Written penalties have no criteria to show what an estimate got wrong, so their last round starts from a
            // computed dose.
            boolean mayEnd = round >= leastRounds && (rounds.hasGoals() || isComputed);
            draft.settle(objective(), effort.evaluations(), travelMm);
            long conceded = rounds.concededCriteria();
            int last = mostRounds + (best == null || best.misses().isSafe() ? 0 : ROUNDS_FOR_SAFETY);
            // Only a computed dose can make a candidate, so one is computed as soon as the estimates look well.
            boolean computed = round % effort.roundsPerDose() == 0 || round >= last || (mayEnd && rounds.isSettled());
            update(computed);
            adapt();
            // The room that a concession frees is of use only if the tips can reach it.
            travelMm = rounds.concededCriteria() > conceded
                    ? Math.max(firstTravelMm, TRAVEL_AFTER_CONCESSION_MM)
                    : Math.max(LEAST_TRAVEL_MM, 0.75 * travelMm);
            if (computed) {
                Misses misses = rounds.misses();
                best = best == null || !best.misses().isBetterThan(misses)
                        ? new Candidate(treatment(), phasesGy, misses)
                        : best;
                if (round >= mostRounds + (best.misses().isSafe() ? 0 : ROUNDS_FOR_SAFETY)
                        || (mayEnd && rounds.isSettled())) {
                    return rescaled(best, notes);
                }
            }
        }
    }

    /** Segments at the least monitor units cannot be scaled down, so the dose is judged again. */
    private SegmentDraft rescaled(Candidate best, List<String> notes) {
        Treatment treatment = best.treatment();
        phasesGy = best.phasesGy();
        double scale = best.misses().scale();
        double overall = 1;
        for (int pass = 0; pass < RESCALINGS && scale != 1; pass++) {
            treatment = treatment.scaled(scale);
            phasesGy = rounds.doseGy(treatment);
            overall *= scale;
            adapt();
            scale = rounds.misses().scale();
        }
        return new SegmentDraft(treatment, phasesGy, rounds.state(), notes, overall);
    }

    private void update(boolean computed) {
        double[] moved = draft.beamletFluence();
        phasesGy = computed ? rounds.doseGy(treatment()) : rounds.estimatedGy(moved, x, phasesGy);
        x = moved;
        isComputed = computed;
    }

    private Treatment treatment() {
        return draft.treatment(rounds.chosen.planningCase().isocentreMm());
    }

    private Differentiable objective() {
        return rounds.problem(x, phasesGy).evaluator(rounds.parallel)::valueAndGradient;
    }
}
