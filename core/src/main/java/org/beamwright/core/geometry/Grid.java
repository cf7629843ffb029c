package org.beamwright.core.geometry;

import java.util.function.IntConsumer;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;

/**
 * Voxels along the DICOM patient axes: x to the patient's left, y to posterior, z to the head. x runs fastest.
 *
 * @param originMm the centre of voxel (0, 0, 0)
 * @param spacingMm positive along every axis
 */
public record Grid(int nx, int ny, int nz, Vec3 originMm, Vec3 spacingMm) {
    public static final int MAX_VOXELS = 1 << 28;

    public Grid {
        if (nx < 1 || ny < 1 || nz < 1 || (double) nx * ny * nz > MAX_VOXELS) {
            throw new InputException("a grid of " + nx + " x " + ny + " x " + nz
                    + " voxels is outside the limit of 1 to " + MAX_VOXELS + "; use a coarser grid");
        }
        if (!(spacingMm.x() > 0 && spacingMm.y() > 0 && spacingMm.z() > 0)
                || !Double.isFinite(spacingMm.length() + originMm.length())) {
            throw new InputException("a grid needs a finite origin and a positive voxel size along every axis");
        }
    }

    public int size() {
        return nx * ny * nz;
    }

    public int index(int i, int j, int k) {
        return i + nx * (j + ny * k);
    }

    public int i(int voxel) {
        return voxel % nx;
    }

    public int j(int voxel) {
        return voxel / nx % ny;
    }

    public int k(int voxel) {
        return voxel / (nx * ny);
    }

    public Vec3 centreMm(int voxel) {
        return new Vec3(
                originMm.x() + i(voxel) * spacingMm.x(),
                originMm.y() + j(voxel) * spacingMm.y(),
                originMm.z() + k(voxel) * spacingMm.z());
    }

    /** Returns the voxel that holds the point, or -1 outside the grid. */
    public int voxelAt(Vec3 pointMm) {
        long i = Math.round((pointMm.x() - originMm.x()) / spacingMm.x());
        long j = Math.round((pointMm.y() - originMm.y()) / spacingMm.y());
        long k = Math.round((pointMm.z() - originMm.z()) / spacingMm.z());
        boolean inside = i >= 0 && i < nx && j >= 0 && j < ny && k >= 0 && k < nz;
        return inside ? index((int) i, (int) j, (int) k) : -1;
    }

    /** Hands over each voxel that shares a face with this one. */
    @Internal
    public void forEachNeighbour(int voxel, IntConsumer receiver) {
        int stride = 1;
        for (int count : new int[] {nx, ny, nz}) {
            int place = voxel / stride % count;
            if (place > 0) {
                receiver.accept(voxel - stride);
            }
            if (place < count - 1) {
                receiver.accept(voxel + stride);
            }
            stride *= count;
        }
    }

    public double voxelCc() {
        return spacingMm.x() * spacingMm.y() * spacingMm.z() / 1000;
    }
}
