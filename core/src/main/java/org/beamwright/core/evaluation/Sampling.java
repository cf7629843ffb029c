package org.beamwright.core.evaluation;

import java.util.Optional;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Trilinear;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Mask;
import org.beamwright.core.patient.Outline;

/** Picks the voxels on which a dose is read, so that a small structure is measured as finely as a large one. */
final class Sampling {
    /** About sixty along each side, which puts the sampling error well under the contours' own. */
    private static final double USUAL_VOXELS = 2e5;

    private static final double MOST_VOXELS = 4e6;

    private Sampling() {}

    /**
     * A mask says nothing finer than its voxels, so it keeps them, unless the dose has much smaller ones or there are too many to list.
     */
    static Optional<Grid> ownVoxels(Outline outline, Grid doseGrid) {
        Vec3 sizeMm = outline.highMm().minus(outline.lowMm());
        double boxCc = sizeMm.x() * sizeMm.y() * sizeMm.z() / 1000;
        return outline.maskGrid()
                .filter(grid -> grid.voxelCc() < 2 * doseGrid.voxelCc())
                .filter(grid -> outline instanceof Mask || boxCc <= MOST_VOXELS * grid.voxelCc());
    }

    /** Returns a grid that fills the box exactly, and is at least twice as fine as the dose where memory allows. */
    static Grid filling(Vec3 lowMm, Vec3 highMm, Grid doseGrid) {
        Vec3 sizeMm = highMm.minus(lowMm);
        double boxMm3 = sizeMm.x() * sizeMm.y() * sizeMm.z();
        double voxelMm3 =
                Math.max(boxMm3 / MOST_VOXELS, Math.min(boxMm3 / USUAL_VOXELS, 1000 * doseGrid.voxelCc() / 8));
        Vec3 counts = sizeMm.times(1 / Math.cbrt(voxelMm3));
        int nx = count(counts.x());
        int ny = count(counts.y());
        int nz = count(counts.z());
        Vec3 spacingMm = new Vec3(sizeMm.x() / nx, sizeMm.y() / ny, sizeMm.z() / nz);
        return new Grid(nx, ny, nz, lowMm.plus(spacingMm.times(0.5)), spacingMm);
    }

    /**
     * Returns the dose at a point of the voxel, up to the given share of the way from its centre to its faces; NaN beyond the dose's grid.
     * Centres alone would give a whole layer one dose, and so put steps in the histogram. The points are the same in every run.
     */
    static float scatteredGy(Grid grid, int voxel, double reach, Trilinear dose) {
        // Spelt out by axis, since this runs for millions of points and Java would allocate the vectors.
        Vec3 originMm = grid.originMm();
        Vec3 sizeMm = grid.spacingMm();
        return (float) dose.withinMm(
                originMm.x() + grid.i(voxel) * sizeMm.x() + sizeMm.x() * reach * offset(voxel * Math.sqrt(2)),
                originMm.y() + grid.j(voxel) * sizeMm.y() + sizeMm.y() * reach * offset(voxel * Math.sqrt(3)),
                originMm.z() + grid.k(voxel) * sizeMm.z() + sizeMm.z() * reach * offset(voxel * Math.sqrt(5)));
    }

    private static double offset(double irrational) {
        return irrational - Math.rint(irrational);
    }

    /** The cap keeps a sliver, which is one voxel thick however fine the grid, from growing without bound. */
    private static int count(double voxels) {
        return (int) Math.max(1, Math.min(1024, Math.ceil(voxels)));
    }
}
