package org.beamwright.core.patient;

import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/** A structure as it was drawn, before any grid. */
public interface Outline {
    /** Returns the name of the case's structure that was made from it. */
    String name();

    /** Returns the least x, y and z of its volume, end caps included. */
    Vec3 lowMm();

    /** Returns the greatest x, y and z. */
    Vec3 highMm();

    /** Returns the share that it fills of each voxel of any grid, which may hold only a part of it. */
    Structure on(Grid grid);
}
