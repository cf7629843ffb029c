package org.beamwright.core.patient;

import java.util.Optional;
import java.util.function.Consumer;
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

    /** Returns the voxels that it was drawn in, if it came as a mask. */
    default Optional<Grid> maskGrid() {
        return Optional.empty();
    }

    /** Hands over the corners of its surface, where it has any. A dose's extremes often lie there, between samples. */
    default void forEachCorner(Consumer<Vec3> receiver) {}
}
