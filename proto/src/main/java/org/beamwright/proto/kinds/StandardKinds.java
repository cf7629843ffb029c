package org.beamwright.proto.kinds;

import java.util.List;
import java.util.Set;
import org.beamwright.core.Internal;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.TaskKinds;

/** Lists every kind of task in the product. */
public final class StandardKinds {
    private static final Set<String> STEPS = Set.of(
            new OptimiseFluenceCodec().kind(), new SequenceFluenceCodec().kind(), new SettleSegmentsCodec().kind());

    private static final String PROOF = new ProveFluenceCodec().kind();

    private StandardKinds() {}

    /** Tells whether a kind is one of a plan's steps, which follow each other on the same beams and so are best run by one worker. */
    @Internal
    public static boolean isStep(String kind) {
        return STEPS.contains(kind);
    }

    /** Tells whether a job goes on without this kind's result, and waits for it only at its end. */
    @Internal
    public static boolean isAwaitedLast(String kind) {
        return kind.equals(PROOF);
    }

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
