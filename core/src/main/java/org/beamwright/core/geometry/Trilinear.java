package org.beamwright.core.geometry;

import org.beamwright.core.Internal;

/** Interpolates a value for each voxel: linear between the voxels' centres, and level beyond the outermost ones. */
@Internal
public record Trilinear(Grid grid, float[] values) {
    public double atMm(Vec3 pointMm) {
        Vec3 offsetMm = pointMm.minus(grid.originMm());
        Vec3 spacingMm = grid.spacingMm();
        return atIndex(offsetMm.x() / spacingMm.x(), offsetMm.y() / spacingMm.y(), offsetMm.z() / spacingMm.z());
    }

    /** Takes a place in voxels, where whole numbers are centres. */
    public double atIndex(double x, double y, double z) {
        double within = clamped(z, grid.nz());
        int k = (int) within;
        double lower = inSlice(x, y, k);
        return within == k ? lower : lower + (within - k) * (inSlice(x, y, k + 1) - lower);
    }

    private double inSlice(double x, double y, int k) {
        double within = clamped(y, grid.ny());
        int j = (int) within;
        double lower = inRow(x, grid.index(0, j, k));
        return within == j ? lower : lower + (within - j) * (inRow(x, grid.index(0, j + 1, k)) - lower);
    }

    private double inRow(double x, int start) {
        double within = clamped(x, grid.nx());
        int i = (int) within;
        double lower = values[start + i];
        return within == i ? lower : lower + (within - i) * (values[start + i + 1] - lower);
    }

    private static double clamped(double index, int count) {
        // Math.min and Math.max of doubles take several times as long.
        return index <= 0 ? 0 : index > count - 1 ? count - 1 : index;
    }
}
