package org.beamwright.core.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;

/** A box along the patient's axes. */
@Internal
public record Box(Vec3 lowMm, Vec3 highMm) {
    /** Keeps a face that lies on a voxel's border, but for rounding, from adding a layer of voxels. */
    private static final double SLACK = 1e-4;

    /** Returns the box out to the faces of the grid's outer voxels. */
    public static Box of(Grid grid) {
        Vec3 halfMm = grid.spacingMm().times(0.5);
        return new Box(
                grid.originMm().minus(halfMm), grid.centreMm(grid.size() - 1).plus(halfMm));
    }

    /** Returns the least box that holds the points, of which there must be one. */
    public static Box around(List<Vec3> pointsMm) {
        return pointsMm.stream()
                .map(point -> new Box(point, point))
                .reduce(Box::union)
                .orElseThrow();
    }

    /** Returns the box with these sides, which lie along axes. */
    public static Box of(Vec3 centreMm, Vec3 oneSideMm, Vec3 otherSideMm) {
        Vec3 half = oneSideMm.plus(otherSideMm).times(0.5);
        return around(List.of(centreMm.minus(half), centreMm.plus(half)));
    }

    public Vec3 centreMm() {
        return lowMm.plus(highMm).times(0.5);
    }

    /** Returns the length of the side along an axis. */
    public double sideMm(Vec3 axis) {
        return Math.abs(highMm.minus(lowMm).dot(axis));
    }

    public Box union(Box other) {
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

    /** Returns the same cross-section between two heights, given in any order. */
    public Box withZ(double zMm, double otherZMm) {
        return around(List.of(new Vec3(lowMm.x(), lowMm.y(), zMm), new Vec3(highMm.x(), highMm.y(), otherZMm)));
    }

    /** Adds a margin in x and y. */
    public Box widened(double marginMm) {
        Vec3 margin = new Vec3(marginMm, marginMm, 0);
        return new Box(lowMm.minus(margin), highMm.plus(margin));
    }

    /** Returns whether it holds the point's x and y. */
    public boolean spans(Vec3 pointMm) {
        return pointMm.x() >= lowMm.x()
                && pointMm.x() <= highMm.x()
                && pointMm.y() >= lowMm.y()
                && pointMm.y() <= highMm.y();
    }

    /** Returns about how many cubic voxels cover it. */
    public double voxels(double voxelMm) {
        Vec3 size = highMm.minus(lowMm).times(1 / voxelMm);
        return (size.x() + 1) * (size.y() + 1) * (size.z() + 1);
    }

    /** Returns the least grid of cubes that covers it and has a voxel's corner at the anchor. */
    public Grid grid(double voxelMm, Vec3 anchorMm) {
        return grid(new Vec3(voxelMm, voxelMm, voxelMm), anchorMm);
    }

    /** Does the same for voxels of any shape. */
    public Grid grid(Vec3 spacingMm, Vec3 anchorMm) {
        Vec3 perMm = new Vec3(1 / spacingMm.x(), 1 / spacingMm.y(), 1 / spacingMm.z());
        Vec3 low = scaled(lowMm.minus(anchorMm), perMm);
        Vec3 high = scaled(highMm.minus(anchorMm), perMm);
        Vec3 first = new Vec3(Math.floor(low.x() + SLACK), Math.floor(low.y() + SLACK), Math.floor(low.z() + SLACK));
        return new Grid(
                count(high.x() - first.x()),
                count(high.y() - first.y()),
                count(high.z() - first.z()),
                anchorMm.plus(scaled(first, spacingMm)).plus(spacingMm.times(0.5)),
                spacingMm);
    }

    private static Vec3 scaled(Vec3 vector, Vec3 factors) {
        return new Vec3(vector.x() * factors.x(), vector.y() * factors.y(), vector.z() * factors.z());
    }

    /** Returns a lattice on the faces that includes the edges, with points under a step apart. */
    public List<Vec3> surfaceMm(double stepMm) {
        double[] xs = ticks(lowMm.x(), highMm.x(), stepMm);
        double[] ys = ticks(lowMm.y(), highMm.y(), stepMm);
        double[] zs = ticks(lowMm.z(), highMm.z(), stepMm);
        List<Vec3> points = new ArrayList<>();
        for (int i = 0; i < xs.length; i++) {
            for (int j = 0; j < ys.length; j++) {
                boolean onSide = i == 0 || j == 0 || i == xs.length - 1 || j == ys.length - 1;
                for (int k = 0; k < zs.length; k += onSide ? 1 : zs.length - 1) {
                    points.add(new Vec3(xs[i], ys[j], zs[k]));
                }
            }
        }
        return points;
    }

    private static double[] ticks(double fromMm, double toMm, double stepMm) {
        int steps = 1 + (int) ((toMm - fromMm) / stepMm);
        return IntStream.rangeClosed(0, steps)
                .mapToDouble(n -> fromMm + (toMm - fromMm) * n / steps)
                .toArray();
    }

    private static int count(double voxels) {
        return Math.max(1, (int) Math.ceil(voxels - SLACK));
    }
}
