package org.beamwright.core.goals;

import org.beamwright.core.Internal;
import org.beamwright.core.protocol.Criterion;

/**
 * What the rounds have made of one goal.
 *
 * @param structure its place in the protocol
 * @param doublings how often its penalty has been strengthened
 * @param reviewedExcessGy by how much it was missed at the last review; infinite if it was met
 */
@Internal
public record GoalState(
        int structure,
        Criterion criterion,
        int doublings,
        double reviewedExcessGy,
        boolean givenUp,
        PenaltyState penalty) {}
