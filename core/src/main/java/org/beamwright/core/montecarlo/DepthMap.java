package org.beamwright.core.montecarlo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/**
 * The radiological depth of every voxel, from a lattice of rays that cross the grid slice by slice. The rays lie about a
 * voxel apart at a random offset, and a voxel takes the nearest, so over many maps it sees its whole cross-section.
 */
final class DepthMap {
    /** Nothing reaches a voxel that is level with the gantry head or behind it. */
    static final double NEAREST_MM = 200;

    /** One of the grid's axes, with the source's place on it in mm from the grid's corner. */
    private record Axis(int count, int stride, double sizeMm, double sourceMm) {
        double centreMm(int voxel) {
            return (voxel + 0.5) * sizeMm - sourceMm;
        }
    }

    /** The rays' slopes along one of the two axes that lie in a slice. */
    private record Fan(Axis axis, double first, double step, int rays) {
        static Fan of(Axis axis, double nearMm, double farMm, double offset) {
            double lowMm = -axis.sourceMm;
            double highMm = axis.count * axis.sizeMm - axis.sourceMm;
            double step = axis.sizeMm / farMm;
            double first = Math.min(lowMm / nearMm, lowMm / farMm) - offset * step;
            return new Fan(axis, first, step, (int) ((Math.max(highMm / nearMm, highMm / farMm) - first) / step) + 2);
        }

        double slope(int ray) {
            return first + ray * step;
        }

        /** Returns for each ray the index offset of the voxel that it is in at a distance, or -1. */
        int[] voxelsAt(double distanceMm) {
            return IntStream.range(0, rays)
                    .map(ray -> (int) Math.floor((slope(ray) * distanceMm + axis.sourceMm) / axis.sizeMm))
                    .map(voxel -> voxel >= 0 && voxel < axis.count ? voxel * axis.stride : -1)
                    .toArray();
        }

        int[] nearestRaysAt(double distanceMm) {
            return IntStream.range(0, axis.count)
                    .map(voxel -> (int) Math.round((axis.centreMm(voxel) / distanceMm - first) / step))
                    .toArray();
        }
    }

    private DepthMap() {}

    /**
     * Writes each voxel's depth in mm of water, which is infinite where the beam does not reach.
     *
     * @param density of each voxel, as that of the water that attenuates alike
     * @param sourceMm from the grid's corner
     */
    static void fill(Grid grid, float[] density, Vec3 sourceMm, Vec3 toSource, Dice dice, float[] depthMm) {
        Vec3 sizeMm = grid.spacingMm();
        List<Axis> axes = new ArrayList<>(List.of(
                new Axis(grid.nx(), 1, sizeMm.x(), sourceMm.x()),
                new Axis(grid.ny(), grid.nx(), sizeMm.y(), sourceMm.y()),
                new Axis(grid.nz(), grid.nx() * grid.ny(), sizeMm.z(), sourceMm.z())));
        double[] cosines = {toSource.x(), toSource.y(), toSource.z()};
        int steepest = IntStream.range(0, 3)
                .reduce((a, b) -> Math.abs(cosines[b]) > Math.abs(cosines[a]) ? b : a)
                .orElseThrow();
        Axis along = axes.remove(steepest);
        double sign = cosines[steepest] > 0 ? -1 : 1;
        int[] slices = IntStream.range(0, along.count)
                .map(n -> sign > 0 ? n : along.count - 1 - n)
                .filter(slice -> sign * along.centreMm(slice) >= NEAREST_MM)
                .toArray();
        Arrays.fill(depthMm, Float.POSITIVE_INFINITY);
        if (slices.length == 0) {
            return;
        }
        double nearMm = sign * along.centreMm(slices[0]);
        double farMm = sign * along.centreMm(slices[slices.length - 1]);
        Fan columns = Fan.of(axes.get(0), nearMm, farMm, dice.uniform());
        Fan rows = Fan.of(axes.get(1), nearMm, farMm, dice.uniform());
        Rays rays = new Rays(columns, rows, along.sizeMm);
        for (int slice : slices) {
            rays.cross(density, slice * along.stride, sign * along.centreMm(slice), depthMm);
        }
    }

    private static final class Rays {
        private final Fan columns;
        private final Fan rows;
        private final float[] halfStepMm;
        private final float[] middleMm;
        private final float[] passedMm;

        Rays(Fan columns, Fan rows, double sliceMm) {
            this.columns = columns;
            this.rows = rows;
            halfStepMm = new float[columns.rays * rows.rays];
            middleMm = new float[halfStepMm.length];
            passedMm = new float[halfStepMm.length];
            for (int ray = 0; ray < halfStepMm.length; ray++) {
                double p = columns.slope(ray % columns.rays);
                double q = rows.slope(ray / columns.rays);
                halfStepMm[ray] = (float) (sliceMm / 2 * Math.sqrt(1 + p * p + q * q));
            }
        }

        void cross(float[] density, int firstVoxel, double distanceMm, float[] depthMm) {
            int[] columnVoxels = columns.voxelsAt(distanceMm);
            int[] rowVoxels = rows.voxelsAt(distanceMm);
            System.arraycopy(passedMm, 0, middleMm, 0, passedMm.length);
            for (int row = 0; row < rows.rays; row++) {
                for (int column = 0; column < columns.rays && rowVoxels[row] >= 0; column++) {
                    if (columnVoxels[column] >= 0) {
                        int ray = row * columns.rays + column;
                        float halfMm = halfStepMm[ray] * density[firstVoxel + rowVoxels[row] + columnVoxels[column]];
                        middleMm[ray] += halfMm;
                        passedMm[ray] += 2 * halfMm;
                    }
                }
            }
            int[] columnRays = columns.nearestRaysAt(distanceMm);
            int[] rowRays = rows.nearestRaysAt(distanceMm);
            for (int row = 0; row < rowRays.length; row++) {
                for (int column = 0; column < columnRays.length; column++) {
                    depthMm[firstVoxel + row * rows.axis.stride + column * columns.axis.stride] =
                            middleMm[rowRays[row] * columns.rays + columnRays[column]];
                }
            }
        }
    }
}
