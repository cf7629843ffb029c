package org.beamwright.core.montecarlo;

import java.util.Arrays;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/** A medium inside one layer of voxels of negative density, so that a track finds its edge with no test of bounds. */
final class WalledMedium {
    final Vec3 voxelMm;
    final int yStride;
    final int zStride;

    /** One over each voxel's density. */
    final float[] perDensity;

    final byte[] material;

    WalledMedium(Medium medium) {
        Grid grid = medium.grid;
        voxelMm = grid.spacingMm();
        yStride = grid.nx() + 2;
        zStride = yStride * (grid.ny() + 2);
        perDensity = new float[zStride * (grid.nz() + 2)];
        material = new byte[perDensity.length];
        Arrays.fill(perDensity, -1);
        for (int voxel = 0; voxel < grid.size(); voxel++) {
            int walled = index(grid, voxel);
            perDensity[walled] = 1 / medium.density[voxel];
            material[walled] = medium.material[voxel];
        }
    }

    /** Takes a voxel of the medium itself. */
    int index(Grid grid, int voxel) {
        return grid.i(voxel) + 1 + (grid.j(voxel) + 1) * yStride + (grid.k(voxel) + 1) * zStride;
    }
}
