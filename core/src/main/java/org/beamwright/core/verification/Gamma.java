package org.beamwright.core.verification;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Trilinear;
import org.beamwright.core.geometry.Vec3;

/** The global gamma index in three dimensions, at 3 % of the reference's highest dose and 3 mm, above 10 % of that dose. */
final class Gamma {
    /** The search ends here, and any higher index is reported as this. */
    static final double CAP = 2;

    private static final double DOSE_SHARE = 0.03;
    private static final double DISTANCE_MM = 3;
    private static final double THRESHOLD = 0.1;
    private static final int STEPS = 6;

    /** Where to look, in units of the distance, nearest first. */
    private static final List<Vec3> OFFSETS = offsets();

    private final Grid grid;
    /** Is level beyond the outer voxels, so that the grid's end does not pass for a gradient. */
    private final Trilinear searchedGy;

    private Gamma(Grid grid, float[] searchedGy) {
        this.grid = grid;
        this.searchedGy = new Trilinear(grid, searchedGy);
    }

    /** Returns each reference voxel's index, or NaN under the threshold. The other dose is interpolated between its voxels. */
    static float[] of(Grid grid, float[] referenceGy, float[] searchedGy, Parallel parallel) {
        double highestGy = IntStream.range(0, referenceGy.length)
                .mapToDouble(voxel -> referenceGy[voxel])
                .max()
                .orElseThrow();
        Gamma search = new Gamma(grid, searchedGy);
        float[] gamma = new float[referenceGy.length];
        int slice = grid.nx() * grid.ny();
        parallel.forEach(grid.nz(), k -> {
            for (int voxel = k * slice; voxel < (k + 1) * slice; voxel++) {
                gamma[voxel] = referenceGy[voxel] > THRESHOLD * highestGy
                        ? (float) search.at(voxel, referenceGy[voxel], DOSE_SHARE * highestGy)
                        : Float.NaN;
            }
        });
        return gamma;
    }

    private double at(int voxel, double referenceGy, double toleranceGy) {
        double here = (searchedGy.values()[voxel] - referenceGy) / toleranceGy;
        double least = Math.min(CAP * CAP, here * here);
        int i = grid.i(voxel);
        int j = grid.j(voxel);
        int k = grid.k(voxel);
        Vec3 spacingMm = grid.spacingMm();
        Vec3 voxels = new Vec3(DISTANCE_MM / spacingMm.x(), DISTANCE_MM / spacingMm.y(), DISTANCE_MM / spacingMm.z());
        for (Vec3 offset : OFFSETS) {
            double distanceSquared = offset.dot(offset);
            if (distanceSquared >= least) {
                break;
            }
            double there = (searchedGy.atIndex(
                                    i + offset.x() * voxels.x(),
                                    j + offset.y() * voxels.y(),
                                    k + offset.z() * voxels.z())
                            - referenceGy)
                    / toleranceGy;
            // Where the sign has changed, the doses are equal somewhere on the way.
            least = Math.min(least, distanceSquared + (there * here < 0 ? 0 : there * there));
        }
        return Math.sqrt(least);
    }

    private static List<Vec3> offsets() {
        int reach = (int) (CAP * STEPS);
        int side = 2 * reach + 1;
        return IntStream.range(0, side * side * side)
                .mapToObj(n -> new Vec3(
                                n % side - reach,
                                Math.floorDiv(n, side) % side - reach,
                                Math.floorDiv(n, side * side) - reach)
                        .times(1.0 / STEPS))
                .filter(offset -> offset.length() < CAP)
                .sorted(Comparator.comparingDouble(Vec3::length))
                .toList();
    }
}
