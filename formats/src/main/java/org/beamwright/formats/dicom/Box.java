package org.beamwright.formats.dicom;

import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/** A box along the patient's axes. */
record Box(Vec3 lowMm, Vec3 highMm) {
    /** Keeps a face that lies on a voxel's border, but for rounding, from adding a layer of voxels. */
    private static final double SLACK = 1e-4;

    /** Returns the box out to the faces of the grid's outer voxels. */
    static Box of(Grid grid) {
        Vec3 halfMm = grid.spacingMm().times(0.5);
        return new Box(
                grid.originMm().minus(halfMm), grid.centreMm(grid.size() - 1).plus(halfMm));
    }

    Box union(Box other) {
        return new Box(
                new Vec3(
                        Math.min(lowMm.x(), other.lowMm.x()),
                        Math.min(lowMm.y(), other.lowMm.y()),
                        Math.min(lowMm.z(), other.lowMm.z())),
                new Vec3(
                        Math.max(highMm.x(), other.highMm.x()),
                        Math.max(highMm.y(), other.highMm.y()),
                        Math.max(highMm.z(), other.highMm.z())));
    }

    Box withZ(double lowZMm, double highZMm) {
        return new Box(new Vec3(lowMm.x(), lowMm.y(), lowZMm), new Vec3(highMm.x(), highMm.y(), highZMm));
    }

    Box widened(double marginMm) {
        Vec3 margin = new Vec3(marginMm, marginMm, 0);
        return new Box(lowMm.minus(margin), highMm.plus(margin));
    }

    /** Returns whether it holds the point's x and y. */
    boolean spans(Vec3 pointMm) {
        return pointMm.x() >= lowMm.x()
                && pointMm.x() <= highMm.x()
                && pointMm.y() >= lowMm.y()
                && pointMm.y() <= highMm.y();
    }

    /** Returns about how many cubic voxels cover it. */
    double voxels(double voxelMm) {
        Vec3 size = highMm.minus(lowMm).times(1 / voxelMm);
        return (size.x() + 1) * (size.y() + 1) * (size.z() + 1);
    }

    /** Returns the least grid of cubes that covers it and has a voxel's corner at the anchor. */
    Grid grid(double voxelMm, Vec3 anchorMm) {
        Vec3 low = lowMm.minus(anchorMm).times(1 / voxelMm);
        Vec3 high = highMm.minus(anchorMm).times(1 / voxelMm);
        Vec3 first = new Vec3(Math.floor(low.x() + SLACK), Math.floor(low.y() + SLACK), Math.floor(low.z() + SLACK));
        Vec3 spacingMm = new Vec3(voxelMm, voxelMm, voxelMm);
        return new Grid(
                count(high.x() - first.x()),
                count(high.y() - first.y()),
                count(high.z() - first.z()),
                anchorMm.plus(first.times(voxelMm)).plus(spacingMm.times(0.5)),
                spacingMm);
    }

    private static int count(double voxels) {
        return Math.max(1, (int) Math.ceil(voxels - SLACK));
    }
}
