package org.beamwright.core.dose;

import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/** The cells of a lattice through every so many voxels, within which a dose is interpolated from their eight corners. */
record LatticeCells(Grid grid, int stride) {
    /** Takes cells at most so wide, or single voxels. */
    static LatticeCells within(double widestMm, Grid grid) {
        Vec3 spacingMm = grid.spacingMm();
        return new LatticeCells(grid, Math.max(1, (int)
                (widestMm / Math.max(spacingMm.x(), Math.max(spacingMm.y(), spacingMm.z())) + 1e-6)));
    }

    /** Returns those of the voxels that are no corner themselves, and lie in a cell whose corners all pass the test. */
    IntStream between(IntPredicate test, IntStream voxels) {
        BitSet tested = new BitSet();
        BitSet passed = new BitSet();
        return voxels.filter(voxel -> {
            int corner = corner(voxel);
            if (!tested.get(corner)) {
                tested.set(corner);
                passed.set(corner, allCorners(corner, test));
            }
            return corner != voxel && passed.get(corner);
        });
    }

    /** Takes an array on the whole grid. */
    void interpolate(int[] voxels, float[] values) {
        int stepY = stride * grid.nx();
        int stepZ = stepY * grid.ny();
        for (int voxel : voxels) {
            int i = grid.i(voxel) % stride;
            int j = grid.j(voxel) % stride;
            int k = grid.k(voxel) % stride;
            int corner = voxel - grid.index(i, j, k);
            float x = (float) i / stride;
            float y = (float) j / stride;
            float z = (float) k / stride;
            float below = along(values, corner, x) * (1 - y) + along(values, corner + stepY, x) * y;
            float above = along(values, corner + stepZ, x) * (1 - y) + along(values, corner + stepZ + stepY, x) * y;
            values[voxel] = below * (1 - z) + above * z;
        }
    }

    private float along(float[] values, int corner, float share) {
        return values[corner] * (1 - share) + values[corner + stride] * share;
    }

    private int corner(int voxel) {
        return grid.index(
                grid.i(voxel) / stride * stride, grid.j(voxel) / stride * stride, grid.k(voxel) / stride * stride);
    }

    private boolean allCorners(int corner, IntPredicate test) {
        if (grid.i(corner) + stride >= grid.nx()
                || grid.j(corner) + stride >= grid.ny()
                || grid.k(corner) + stride >= grid.nz()) {
            return false;
        }
        for (int n = 0; n < 8; n++) {
            if (!test.test(corner + stride * grid.index(n & 1, n >> 1 & 1, n >> 2))) {
                return false;
            }
        }
        return true;
    }
}
