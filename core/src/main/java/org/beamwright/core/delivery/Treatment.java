package org.beamwright.core.delivery;

import java.util.List;
import org.beamwright.core.geometry.Vec3;

/** All that a linac needs to deliver a course, and so all that its dose depends on besides the patient. */
public record Treatment(Vec3 isocentreMm, Mlc mlc, List<FractionGroup> groups) {
    public Treatment {
        groups = List.copyOf(groups);
    }
}
