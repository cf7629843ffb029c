package org.beamwright.core.evaluation;

import org.beamwright.core.geometry.Grid;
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
        if (grid.voxelAt(pointMm) < 0) {
            return 0;
        }
        Vec3 offsetMm = pointMm.minus(grid.originMm());
        double x = within(offsetMm.x() / grid.spacingMm().x(), grid.nx());
        double y = within(offsetMm.y() / grid.spacingMm().y(), grid.ny());
        double z = within(offsetMm.z() / grid.spacingMm().z(), grid.nz());
        int k = (int) z;
        return between(inSlice(x, y, k), inSlice(x, y, (int) Math.ceil(z)), z - k);
    }

    public DoseGrid times(double factor) {
        float[] scaledGy = new float[doseGy.length];
        for (int voxel = 0; voxel < scaledGy.length; voxel++) {
            scaledGy[voxel] = (float) (factor * doseGy[voxel]);
        }
        return new DoseGrid(grid, scaledGy);
    }

    private double inSlice(double x, double y, int k) {
        int j = (int) y;
        return between(inRow(x, j, k), inRow(x, (int) Math.ceil(y), k), y - j);
    }

    private double inRow(double x, int j, int k) {
        int i = (int) x;
        return between(doseGy[grid.index(i, j, k)], doseGy[grid.index((int) Math.ceil(x), j, k)], x - i);
    }

    private static double within(double position, int count) {
        return Math.max(0, Math.min(count - 1, position));
    }

    private static double between(double from, double to, double share) {
        return from + share * (to - from);
    }
}
