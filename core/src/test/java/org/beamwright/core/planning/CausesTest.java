package org.beamwright.core.planning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.beamwright.core.TinyCase;
import org.beamwright.core.delivery.Technique;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.goals.GoalState;
import org.beamwright.core.goals.GoalsState;
import org.beamwright.core.goals.PenaltyState;
import org.beamwright.core.goals.Purpose;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.protocol.Criterion;
import org.junit.jupiter.api.Test;

class CausesTest {
    private static final Criterion COLD_TAIL = new Criterion(Criterion.Metric.DOSE_AT_PERCENT, 99.9, true, 49);

    @Test
    void limitsThatReadAlikeAreNamedOnce() {
        PlanningCase planningCase =
                PlanningCase.centred(TinyCase.patient(), TinyCase.criteriaOnly(), BeamModel.builtIn());
        GoalsState state = new GoalsState(
                0, false, List.of(coldTail(0, List.of()), coldTail(0, List.of()), coldTail(1, List.of(0, 1))));

        assertThat(new Causes(planningCase, List.of(Beam.coplanar(0)), state, Technique.Kind.STEP_AND_SHOOT)
                        .ofColdTail(1, COLD_TAIL))
                .startsWith("It had to yield to the planner's own limit "
                        + planningCase.protocol().structures().get(0).name() + " D99.9 >= 49 Gy.");
    }

    private static GoalState coldTail(int structure, List<Integer> rivals) {
        return new GoalState(
                structure,
                COLD_TAIL,
                Purpose.COLD_TAIL,
                GoalState.Standing.CONCEDED,
                0,
                0,
                0,
                0,
                0,
                0,
                rivals,
                new PenaltyState(0, 0, new double[0], new double[0], new long[0]));
    }
}
