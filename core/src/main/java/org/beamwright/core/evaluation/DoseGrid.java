package org.beamwright.core.evaluation;

import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Trilinear;
import org.beamwright.core.geometry.Vec3;

/** A dose on a grid of its own, such as one from another planning system. */
public record DoseGrid(Grid grid, float[] doseGy) {
    public DoseGrid {
        if (doseGy.length != grid.size()) {
            throw new IllegalArgumentException("each voxel needs a dose");
        }
    }

    /** Returns the dose at a point: linear between voxel centres, level out to the grid's faces, and 0 beyond. */
    public double atGy(Vec3 pointMm) {
        return grid.voxelAt(pointMm) < 0 ? 0 : new Trilinear(grid, doseGy).atMm(pointMm);
    }

    public DoseGrid times(double factor) {
        float[] scaledGy = new float[doseGy.length];
        for (int voxel = 0; voxel < scaledGy.length; voxel++) {
            scaledGy[voxel] = (float) (factor * doseGy[voxel]);
        }
        return new DoseGrid(grid, scaledGy);
    }
}
