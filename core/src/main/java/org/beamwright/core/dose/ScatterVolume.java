package org.beamwright.core.dose;

import org.beamwright.core.geometry.Grid;

/**
 * How much of the tissue that would scatter to a point is there. The kernel was fitted in a wide tank, and a neck lacks much
 * of that water. Beyond the grid, the patient is taken to go on as at its edge.
 */
final class ScatterVolume {
    /** The standard deviation of the Gaussian over which tissue is counted. */
    private static final double REACH_MM = 30;

    /** The share of the wide scatter that would go with all that tissue. Fitted to Monte Carlo in five necks and a thorax. */
    private static final double STRENGTH = 0.6;

    /** Lighter tissue counts only in part. Its kernel is wider too, which takes the rest. */
    private static final double FULL_DENSITY = 0.5;

    /** For each voxel, the share of its surroundings that is tissue. */
    private final float[] filled;

    ScatterVolume(Grid grid, float[] density) {
        filled = new float[density.length];
        for (int voxel = 0; voxel < filled.length; voxel++) {
            filled[voxel] = (float) Math.min(1, density[voxel] / FULL_DENSITY);
        }
        blur(filled, 1, grid.nx(), grid.spacingMm().x());
        blur(filled, grid.nx(), grid.ny(), grid.spacingMm().y());
        blur(filled, grid.nx() * grid.ny(), grid.nz(), grid.spacingMm().z());
    }

    /** Returns the wide scatter at a voxel over that in the tank, as far under the surface. */
    double share(int voxel, double skinMm) {
        return 1 - STRENGTH * Math.max(0, 1 - filled[voxel] / Gauss.below((float) (skinMm / REACH_MM)));
    }

    /** Three passes of a box come close to a Gaussian. */
    private static void blur(float[] values, int stride, int count, double sizeMm) {
        int half = (int) Math.round(REACH_MM / sizeMm - 0.5);
        float[] line = new float[count];
        for (int pass = 0; pass < 3; pass++) {
            for (int block = 0; block < values.length; block += stride * count) {
                for (int first = block; first < block + stride; first++) {
                    for (int n = 0; n < count; n++) {
                        line[n] = values[first + n * stride];
                    }
                    double sum = 0;
                    for (int n = -half; n <= half; n++) {
                        sum += line[Math.max(0, Math.min(count - 1, n))];
                    }
                    for (int n = 0; n < count; n++) {
                        values[first + n * stride] = (float) (sum / (2 * half + 1));
                        sum += line[Math.min(count - 1, n + half + 1)] - line[Math.max(0, n - half)];
                    }
                }
            }
        }
    }
}
