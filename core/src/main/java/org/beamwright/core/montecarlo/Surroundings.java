package org.beamwright.core.montecarlo;

import java.util.BitSet;
import org.beamwright.core.geometry.DistanceTransform;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.material.Material;

/** What lies around each dose voxel, which decides how many tracks it takes and how they are drawn. */
final class Surroundings {
    /** Criteria are decided in a few structures and on their rim. */
    private static final double RIM_MM = 6;

    private static final double NEAR_BONE_MM = 5;

    /** Tracks go a long way in anything lighter, and may well reach bone. */
    private static final double LIGHTEST_DENSITY = 0.1;

    private static final double LIGHT_DENSITY = 0.7;
    private static final int BONE = Medium.column(Material.BONE);

    /** For each dose voxel, how many times its number of tracks is halved: 0 to 2. */
    final byte[] halvings;

    final BitSet nearBone = new BitSet();
    final BitSet light = new BitSet();

    /** @param voxels the dose voxels, in the medium */
    Surroundings(Medium medium, int[] voxels, BitSet decisive) {
        Grid grid = medium.grid;
        Vec3 sizeMm = grid.spacingMm();
        double longestMm = Math.max(sizeMm.x(), Math.max(sizeMm.y(), sizeMm.z()));
        float[] toDecisiveMm = DistanceTransform.distancesMm(grid, decisive::get);
        float[] toBoneMm = DistanceTransform.distancesMm(grid, voxel -> medium.material[voxel] == BONE);
        halvings = new byte[voxels.length];
        for (int n = 0; n < voxels.length; n++) {
            int voxel = voxels[n];
            nearBone.set(
                    n,
                    toBoneMm[voxel] <= Math.max(NEAR_BONE_MM, longestMm) || medium.density[voxel] < LIGHTEST_DENSITY);
            light.set(n, medium.density[voxel] < LIGHT_DENSITY);
            boolean noisy = nearBone.get(n) || light.get(n);
            halvings[n] = (byte) ((noisy ? 0 : 1) + (toDecisiveMm[voxel] <= Math.max(RIM_MM, longestMm) ? 0 : 1));
        }
    }
}
