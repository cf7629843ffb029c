package org.beamwright.core.dose;

import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/** Exact paths through the voxels from a point back to the source (Siddon, Med Phys 12:252, 1985, stepped incrementally). */
final class RayTracer {
    /** In water, how far upstream the electrons set out that stay close to their ray, and those that stray. */
    private static final double SHORT_RANGE_MM = 2;

    private static final double LONG_RANGE_MM = 10;

    private final Grid grid;
    private final float[] density;
    private final int[] low = {Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE};
    private final int[] high = {-1, -1, -1};

    /**
     * @param depthMm the path's length in water
     * @param meanDensity between the skin and the point
     * @param skinMm the distance back to the skin
     * @param shortStretch how many times further than in water the short-ranged electrons have come
     * @param longStretch the same for the long-ranged ones
     */
    record Ray(double depthMm, double meanDensity, double skinMm, double shortStretch, double longStretch) {}

    RayTracer(Grid grid, float[] density, int[] voxelsToReach) {
        this.grid = grid;
        this.density = density;
        for (int voxel : voxelsToReach) {
            int[] place = {grid.i(voxel), grid.j(voxel), grid.k(voxel)};
            for (int axis = 0; axis < 3; axis++) {
                low[axis] = Math.min(low[axis], place[axis]);
                high[axis] = Math.max(high[axis], place[axis]);
            }
        }
    }

    Ray trace(int voxel, Vec3 sourceMm) {
        Vec3 along = sourceMm.minus(grid.centreMm(voxel));
        double lengthMm = along.length();
        double xStepMm = crossingMm(grid.spacingMm().x(), along.x() / lengthMm);
        double yStepMm = crossingMm(grid.spacingMm().y(), along.y() / lengthMm);
        double zStepMm = crossingMm(grid.spacingMm().z(), along.z() / lengthMm);
        int xStride = along.x() > 0 ? 1 : -1;
        int yStride = along.y() > 0 ? grid.nx() : -grid.nx();
        int zStride = (along.z() > 0 ? 1 : -1) * grid.nx() * grid.ny();
        double exitMm = Math.min(
                xStepMm * toEdge(0, grid.i(voxel), xStride),
                Math.min(yStepMm * toEdge(1, grid.j(voxel), yStride), zStepMm * toEdge(2, grid.k(voxel), zStride)));
        // Just short of the edge, so that rounding cannot step off the grid.
        double endMm = Math.min(lengthMm, exitMm) - 1e-7;
        double xMm = xStepMm / 2;
        double yMm = yStepMm / 2;
        double zMm = zStepMm / 2;
        double atMm = 0;
        double depthMm = 0;
        double shortMm = 0;
        double longMm = 0;
        // The air since the last tissue counts only if more tissue follows.
        double airMm = 0;
        double beforeAirMm = 0;
        double skinMm = 0;
        int at = voxel;
        while (atMm < endMm) {
            float here = density[at];
            double nextMm;
            if (xMm <= yMm && xMm <= zMm) {
                nextMm = xMm;
                xMm += xStepMm;
                at += xStride;
            } else if (yMm <= zMm) {
                nextMm = yMm;
                yMm += yStepMm;
                at += yStride;
            } else {
                nextMm = zMm;
                zMm += zStepMm;
                at += zStride;
            }
            double waterMm = here * (nextMm - atMm);
            // A ray through a voxel's edge crosses nothing of it.
            boolean isTissue = here > 0.1f && waterMm > 1e-9;
            if (beforeAirMm >= LONG_RANGE_MM) {
                skinMm = isTissue ? nextMm : skinMm;
            } else if (isTissue) {
                shortMm +=
                        airMm * reaching(beforeAirMm, SHORT_RANGE_MM) + summed(depthMm, waterMm, SHORT_RANGE_MM) / here;
                longMm += airMm * reaching(beforeAirMm, LONG_RANGE_MM) + summed(depthMm, waterMm, LONG_RANGE_MM) / here;
                skinMm = nextMm;
                airMm = 0;
                beforeAirMm = depthMm + waterMm;
            } else {
                airMm += nextMm - atMm;
            }
            depthMm += waterMm;
            atMm = nextMm;
        }
        return skinMm == 0
                ? new Ray(depthMm, 1, 0, 1, 1)
                : new Ray(
                        depthMm,
                        depthMm / skinMm,
                        skinMm,
                        shortMm / summed(0, beforeAirMm, SHORT_RANGE_MM),
                        longMm / summed(0, beforeAirMm, LONG_RANGE_MM));
    }

    /** Returns the share of a point's electrons that set out beyond so much water. */
    private static double reaching(double waterMm, double rangeMm) {
        return waterMm < rangeMm ? 1 - waterMm * (1 / rangeMm) : 0;
    }

    /** Integrates that share over a stretch of water. */
    private static double summed(double fromMm, double waterMm, double rangeMm) {
        double from = reaching(fromMm, rangeMm);
        double to = reaching(fromMm + waterMm, rangeMm);
        return rangeMm * (from * from - to * to) / 2;
    }

    private static double crossingMm(double spacingMm, double cosine) {
        return spacingMm / Math.max(Math.abs(cosine), 1e-12);
    }

    private double toEdge(int axis, int place, int stride) {
        return 0.5 + Math.max(0, stride > 0 ? high[axis] - place : place - low[axis]);
    }
}
