package org.beamwright.core.planning;

import org.beamwright.core.Internal;
import org.beamwright.core.delivery.Sequencer;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;

/** Adjusts a treatment's leaves and monitor units to a new correction, by as little as will meet its criteria. */
@Internal
public record SettleSegments(ChosenBeams chosen, Sequencer sequencer, Correction correction, SegmentDraft before)
        implements Task<SegmentDraft> {
    /** The correction holds only for fields like those that it was found with. */
    private static final double FIRST_TRAVEL_MM = 1;

    private static final int MOST_ROUNDS = 12;

    @Override
    public SegmentDraft run(Workspace workspace) {
        Rounds rounds = new Rounds(chosen.directedBy(sequencer), correction, before.goals(), workspace);
        SegmentRounds segments = new SegmentRounds(
                rounds,
                sequencer.effort(),
                sequencer.resume(rounds.chosen.beams(), rounds.beamSet.beamlets(), before.treatment()),
                before.phasesGy());
        segments.adapt();
        rounds.retryNearMisses();
        return segments.settle(1, MOST_ROUNDS, FIRST_TRAVEL_MM, before.notes());
    }
}
