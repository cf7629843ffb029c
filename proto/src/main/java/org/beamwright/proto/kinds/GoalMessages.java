package org.beamwright.proto.kinds;

import java.util.Arrays;
import org.beamwright.core.goals.GoalState;
import org.beamwright.core.goals.GoalsState;
import org.beamwright.core.goals.PenaltyState;
import org.beamwright.proto.Numbers;
import org.beamwright.proto.ProtocolMessages;
import org.beamwright.proto.v1.GoalMessage;
import org.beamwright.proto.v1.GoalsMessage;

/** Converts the state of the criteria's penalties. */
final class GoalMessages {
    private GoalMessages() {}

    static GoalsMessage encode(GoalsState state) {
        return GoalsMessage.newBuilder()
                .setRounds(state.rounds())
                .setInSegments(state.inSegments())
                .addAllGoals(state.goals().stream().map(GoalMessages::encode).toList())
                .build();
    }

    private static GoalMessage encode(GoalState goal) {
        PenaltyState penalty = goal.penalty();
        return GoalMessage.newBuilder()
                .setStructure(goal.structure())
                .setCriterion(ProtocolMessages.encode(goal.criterion()))
                .setDoublings(goal.doublings())
                .setReviewedExcessGy(goal.reviewedExcessGy())
                .setGivenUp(goal.givenUp())
                .setWeight(penalty.weight())
                .setAimGy(penalty.aimGy())
                .setMarginGy(penalty.marginGy())
                .setExemptShare(penalty.exemptShare())
                .setFrozen(penalty.frozen())
                .setLostGy(penalty.lostGy())
                .addAllShiftGy(Numbers.list(penalty.shiftGy()))
                .addAllHiddenGy(Numbers.list(penalty.hiddenGy()))
                .addAllExempt(Arrays.stream(penalty.exempt()).boxed().toList())
                .build();
    }

    static GoalsState decode(GoalsMessage message) {
        return new GoalsState(
                message.getRounds(),
                message.getInSegments(),
                message.getGoalsList().stream().map(GoalMessages::decode).toList());
    }

    private static GoalState decode(GoalMessage goal) {
        return new GoalState(
                goal.getStructure(),
                ProtocolMessages.decode(goal.getCriterion()),
                goal.getDoublings(),
                goal.getReviewedExcessGy(),
                goal.getGivenUp(),
                new PenaltyState(
                        goal.getWeight(),
                        goal.getAimGy(),
                        goal.getMarginGy(),
                        goal.getExemptShare(),
                        goal.getFrozen(),
                        goal.getLostGy(),
                        Numbers.doubles(goal.getShiftGyList()),
                        Numbers.doubles(goal.getHiddenGyList()),
                        goal.getExemptList().stream().mapToLong(Long::longValue).toArray()));
    }
}
