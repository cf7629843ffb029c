package org.beamwright.core.dose;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/**
 * The square beamlets of one beam in the isocentre plane. Column c spans x from (firstColumn + c) * sizeMm to one size
 * further, and rows likewise, so that edges fall on the beam's axes as leaf edges do.
 *
 * @param cells for each beamlet, row * columns + column; ascending. Other cells stay closed
 */
public record BeamletGrid(double sizeMm, int firstColumn, int firstRow, int columns, int rows, int[] cells) {
    /** Half the side of the largest field that a linac's jaws open to. */
    private static final double HALF_FIELD_MM = 200;

    /** Returns the beamlets whose centres lie within the margin of a target voxel's shadow. */
    public static BeamletGrid covering(BeamFrame frame, Grid grid, int[] targetVoxels, double sizeMm, double marginMm) {
        int half = (int) (HALF_FIELD_MM / sizeMm);
        Vec3 spacingMm = grid.spacingMm();
        double voxelMm = Math.max(spacingMm.x(), Math.max(spacingMm.y(), spacingMm.z()));
        // Never under half a beamlet's diagonal, so that the beamlet over each voxel is open.
        double reach = Math.max(0.71, (marginMm + voxelMm / 2) / sizeMm);
        BitSet open = new BitSet(4 * half * half);
        for (int voxel : targetVoxels) {
            Vec3 seen = frame.project(grid.centreMm(voxel));
            double x = seen.x() / sizeMm + half - 0.5;
            double y = seen.y() / sizeMm + half - 0.5;
            for (int row = Math.max(0, (int) Math.ceil(y - reach)); row <= Math.min(2 * half - 1, y + reach); row++) {
                double chord = Math.sqrt(Math.max(0, reach * reach - (row - y) * (row - y)));
                int from = Math.max(0, (int) Math.ceil(x - chord));
                int to = Math.min(2 * half, (int) Math.floor(x + chord) + 1);
                if (from < to) {
                    open.set(row * 2 * half + from, row * 2 * half + to);
                }
            }
        }
        if (open.isEmpty()) {
            throw new InputException(
                    "no target lies within a beam's largest field of 400 x 400 mm; move the isocentre");
        }
        var across = open.stream().map(cell -> cell % (2 * half)).summaryStatistics();
        int bottom = open.nextSetBit(0) / (2 * half);
        int columns = across.getMax() - across.getMin() + 1;
        int[] cells = open.stream()
                .map(cell -> (cell / (2 * half) - bottom) * columns + cell % (2 * half) - across.getMin())
                .toArray();
        return new BeamletGrid(
                sizeMm, across.getMin() - half, bottom - half, columns, cells[cells.length - 1] / columns + 1, cells);
    }

    /** Tells whether a point lies within a beam's largest field. */
    @Internal
    public static boolean reaches(BeamFrame frame, Vec3 pointMm) {
        Vec3 seen = frame.project(pointMm);
        return Math.abs(seen.x()) <= HALF_FIELD_MM && Math.abs(seen.y()) <= HALF_FIELD_MM;
    }

    /** Tells whether a point in the isocentre plane is more than a margin outside the rectangle of the beamlets. */
    @Internal
    public boolean misses(Vec3 seen, double marginMm) {
        return seen.x() < firstColumn * sizeMm - marginMm
                || seen.x() > (firstColumn + columns) * sizeMm + marginMm
                || seen.y() < firstRow * sizeMm - marginMm
                || seen.y() > (firstRow + rows) * sizeMm + marginMm;
    }

    public int count() {
        return cells.length;
    }

    /** Lays out the monitor units of this beam's beamlets, which begin at the offset. */
    public FluenceMap fluence(double[] mu, int offset) {
        float[] map = new float[columns * rows];
        for (int beamlet = 0; beamlet < cells.length; beamlet++) {
            map[cells[beamlet]] = (float) mu[offset + beamlet];
        }
        return new FluenceMap(edgesMm(firstColumn, columns), edgesMm(firstRow, rows), map);
    }

    private double[] edgesMm(int first, int count) {
        return IntStream.rangeClosed(first, first + count)
                .mapToDouble(n -> n * sizeMm)
                .toArray();
    }
}
