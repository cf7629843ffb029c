package org.beamwright.proto.kinds;

import java.util.List;
import org.beamwright.proto.TaskCodec;

/** The tasks that finish a plan. */
final class PlanningKinds {
    private PlanningKinds() {}

    static List<TaskCodec<?, ?>> all() {
        return List.of(
                new OptimiseFluenceCodec(),
                new ProveFluenceCodec(),
                new SequenceFluenceCodec(),
                new SettleSegmentsCodec(),
                new FinishPlanCodec());
    }
}
