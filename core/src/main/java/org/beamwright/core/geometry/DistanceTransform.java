package org.beamwright.core.geometry;

import java.util.function.IntPredicate;

/** The exact Euclidean distance transform on anisotropic voxels (Felzenszwalb and Huttenlocher, 2012). */
public final class DistanceTransform {
    private DistanceTransform() {}

    /** Returns each voxel centre's distance to the nearest source voxel's centre; infinite if there is none. */
    public static float[] distancesMm(Grid grid, IntPredicate isSource) {
        float[] squared = new float[grid.size()];
        for (int voxel = 0; voxel < squared.length; voxel++) {
            squared[voxel] = isSource.test(voxel) ? 0 : Float.POSITIVE_INFINITY;
        }
        sweep(squared, grid.nx(), 1, grid.spacingMm().x());
        sweep(squared, grid.ny(), grid.nx(), grid.spacingMm().y());
        sweep(squared, grid.nz(), grid.nx() * grid.ny(), grid.spacingMm().z());
        for (int voxel = 0; voxel < squared.length; voxel++) {
            squared[voxel] = (float) Math.sqrt(squared[voxel]);
        }
        return squared;
    }

    private static void sweep(float[] squared, int length, int stride, double stepMm) {
        Envelope envelope = new Envelope(length);
        for (int block = 0; block < squared.length; block += length * stride) {
            for (int first = block; first < block + stride; first++) {
                envelope.lower(squared, first, stride, stepMm);
            }
        }
    }

    /** The lower envelope of the parabolas that stand on one line of voxels. */
    private static final class Envelope {
        private final double[] apexMm;
        private final double[] height;
        private final double[] fromMm;

        Envelope(int length) {
            apexMm = new double[length];
            height = new double[length];
            fromMm = new double[length];
        }

        void lower(float[] squared, int first, int stride, double stepMm) {
            int count = 0;
            for (int n = 0; n < apexMm.length; n++) {
                if (squared[first + n * stride] < Float.POSITIVE_INFINITY) {
                    count = add(count, n * stepMm, squared[first + n * stride]);
                }
            }
            for (int n = 0, lowest = 0; n < apexMm.length && count > 0; n++) {
                while (lowest + 1 < count && fromMm[lowest + 1] < n * stepMm) {
                    lowest++;
                }
                double offsetMm = n * stepMm - apexMm[lowest];
                squared[first + n * stride] = (float) (offsetMm * offsetMm + height[lowest]);
            }
        }

        private int add(int count, double atMm, double value) {
            double crossingMm = Double.NEGATIVE_INFINITY;
            for (; count > 0; count--) {
                double lastMm = apexMm[count - 1];
                crossingMm = (value - height[count - 1]) / (2 * (atMm - lastMm)) + (atMm + lastMm) / 2;
                if (crossingMm > fromMm[count - 1]) {
                    break;
                }
            }
            apexMm[count] = atMm;
            height[count] = value;
            fromMm[count] = crossingMm;
            return count + 1;
        }
    }
}
