package org.beamwright.proto.kinds;

import org.beamwright.proto.TaskKinds;

/** Lists every kind of task in the product. */
public final class StandardKinds {
    private StandardKinds() {}

    public static TaskKinds all() {
        TaskKinds kinds = TaskKinds.NONE;
        // Beam selection.

        // Planning.

        // Physics.

        return kinds;
    }
}
