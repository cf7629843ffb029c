package org.beamwright.core.patient;

import java.util.function.IntUnaryOperator;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Grid;

/** A box of a grid's voxels, as a grid of its own whose first voxel is the whole grid's {@code corner}. */
@Internal
public record VoxelBox(Grid whole, int corner, Grid grid) {
    /** Returns the box around the voxels, widened where there is room; around none, the whole grid. */
    public static VoxelBox around(int[] voxels, Grid whole, int margin) {
        if (voxels.length == 0) {
            return new VoxelBox(whole, 0, whole);
        }
        int[] x = range(voxels, whole::i, whole.nx(), margin);
        int[] y = range(voxels, whole::j, whole.ny(), margin);
        int[] z = range(voxels, whole::k, whole.nz(), margin);
        int corner = whole.index(x[0], y[0], z[0]);
        return new VoxelBox(
                whole,
                corner,
                new Grid(x[1] - x[0], y[1] - y[0], z[1] - z[0], whole.centreMm(corner), whole.spacingMm()));
    }

    public int outer(int voxel) {
        return corner + whole.index(grid.i(voxel), grid.j(voxel), grid.k(voxel));
    }

    public int inner(int voxel) {
        int shifted = voxel - corner;
        return grid.index(whole.i(shifted), whole.j(shifted), whole.k(shifted));
    }

    private static int[] range(int[] voxels, IntUnaryOperator axis, int count, int margin) {
        int least = count;
        int most = 0;
        for (int voxel : voxels) {
            int position = axis.applyAsInt(voxel);
            least = Math.min(least, position);
            most = Math.max(most, position);
        }
        return new int[] {Math.max(0, least - margin), Math.min(count, most + margin + 1)};
    }
}
