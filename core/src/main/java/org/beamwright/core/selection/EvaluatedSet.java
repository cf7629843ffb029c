package org.beamwright.core.selection;

import java.util.List;
import java.util.Set;
import org.beamwright.core.geometry.Beam;

/** A beam set that has been evaluated. */
record EvaluatedSet(List<Beam> beams, EvaluateBeams.Result result) {
    double objective() {
        return result.value().objective();
    }

    Set<Beam> unordered() {
        return Set.copyOf(beams);
    }
}
