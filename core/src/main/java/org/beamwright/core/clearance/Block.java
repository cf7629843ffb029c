package org.beamwright.core.clearance;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Vec3;

/** A box along the patient's axes. */
record Block(Vec3 lowMm, Vec3 highMm) {
    private static final double POINT_SPACING_MM = 20;

    static Block around(List<Vec3> pointsMm) {
        return pointsMm.stream()
                .map(point -> new Block(point, point))
                .reduce(Block::union)
                .orElseThrow();
    }

    /** Returns the box with these sides, which lie along axes. */
    static Block of(Vec3 centreMm, Vec3 oneSideMm, Vec3 otherSideMm) {
        Vec3 half = oneSideMm.plus(otherSideMm).times(0.5);
        return around(List.of(centreMm.minus(half), centreMm.plus(half)));
    }

    Block union(Block other) {
        return new Block(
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
    Block between(double zMm, double otherZMm) {
        return around(List.of(new Vec3(lowMm.x(), lowMm.y(), zMm), new Vec3(highMm.x(), highMm.y(), otherZMm)));
    }

    Vec3 centreMm() {
        return lowMm.plus(highMm).times(0.5);
    }

    /** Returns the length of the side along an axis. */
    double sideMm(Vec3 axis) {
        return Math.abs(highMm.minus(lowMm).dot(axis));
    }

    boolean crossSectionHolds(Vec3 pointMm) {
        return pointMm.x() >= lowMm.x()
                && pointMm.x() <= highMm.x()
                && pointMm.y() >= lowMm.y()
                && pointMm.y() <= highMm.y();
    }

    /** Returns a lattice on the box's faces that includes its edges. */
    List<Vec3> surfaceMm() {
        double[] xs = ticks(lowMm.x(), highMm.x());
        double[] ys = ticks(lowMm.y(), highMm.y());
        double[] zs = ticks(lowMm.z(), highMm.z());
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

    private static double[] ticks(double fromMm, double toMm) {
        int steps = 1 + (int) ((toMm - fromMm) / POINT_SPACING_MM);
        return IntStream.rangeClosed(0, steps)
                .mapToDouble(n -> fromMm + (toMm - fromMm) * n / steps)
                .toArray();
    }
}
