package org.beamwright.proto.kinds;

import java.util.List;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.TaskKinds;

/** Lists every kind of task in the product. */
public final class StandardKinds {
    private StandardKinds() {}

    public static TaskKinds all() {
        TaskKinds kinds = TaskKinds.NONE;
        for (List<TaskCodec<?, ?>> codecs : List.of(SelectionKinds.all(), PlanningKinds.all(), PhysicsKinds.all())) {
            for (TaskCodec<?, ?> codec : codecs) {
                kinds = kinds.with(codec);
            }
        }
        return kinds;
    }
}
