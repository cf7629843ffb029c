package org.beamwright.core.evaluation;

import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Mask;
import org.beamwright.core.patient.Outline;

/** Picks the voxels on which a dose is read, so that a small structure is measured as finely as a large one. */
final class Sampling {
    /** About a hundred along each side, which puts the sampling error well under the contours' own. */
    private static final double USUAL_VOXELS = 1e6;

    private static final double MOST_VOXELS = 8e6;

    private Sampling() {}

    /** A mask says nothing finer than its voxels, so it keeps them unless the dose has much smaller ones. */
    static boolean keepsOwnVoxels(Outline outline, Grid doseGrid) {
        return outline instanceof Mask mask && mask.grid().voxelCc() < 2 * doseGrid.voxelCc();
    }

    static Grid gridFor(Outline outline, Grid doseGrid) {
        return outline instanceof Mask mask && keepsOwnVoxels(outline, doseGrid)
                ? mask.grid()
                : filling(outline.lowMm(), outline.highMm(), doseGrid);
    }

    /** Returns a grid that fills the box exactly, and is no coarser than the dose where memory allows. */
    static Grid filling(Vec3 lowMm, Vec3 highMm, Grid doseGrid) {
        Vec3 sizeMm = highMm.minus(lowMm);
        double boxMm3 = sizeMm.x() * sizeMm.y() * sizeMm.z();
        double voxelMm3 = Math.max(boxMm3 / MOST_VOXELS, Math.min(boxMm3 / USUAL_VOXELS, 1000 * doseGrid.voxelCc()));
        Vec3 counts = sizeMm.times(1 / Math.cbrt(voxelMm3));
        int nx = count(counts.x());
        int ny = count(counts.y());
        int nz = count(counts.z());
        Vec3 spacingMm = new Vec3(sizeMm.x() / nx, sizeMm.y() / ny, sizeMm.z() / nz);
        return new Grid(nx, ny, nz, lowMm.plus(spacingMm.times(0.5)), spacingMm);
    }

    /** The cap keeps a sliver, which is one voxel thick however fine the grid, from growing without bound. */
    private static int count(double voxels) {
        return (int) Math.max(1, Math.min(1024, Math.ceil(voxels)));
    }
}
