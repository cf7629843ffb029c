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

    /** Does the same within the grid's faces, and returns NaN beyond them. */
    public double withinMm(double xMm, double yMm, double zMm) {
        double x = (xMm - grid.originMm().x()) / grid.spacingMm().x();
        double y = (yMm - grid.originMm().y()) / grid.spacingMm().y();
        double z = (zMm - grid.originMm().z()) / grid.spacingMm().z();
        return isWithin(x, grid.nx()) && isWithin(y, grid.ny()) && isWithin(z, grid.nz())
                ? atIndex(x, y, z)
                : Double.NaN;
    }

    private static boolean isWithin(double index, int count) {
        return index >= -0.5 && index < count - 0.5;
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
