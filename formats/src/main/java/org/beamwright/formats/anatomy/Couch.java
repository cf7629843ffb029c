package org.beamwright.formats.anatomy;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;

/** Tells the couch from the patient in a mask of all that is denser than foam. */
final class Couch {
    private static final double NARROWEST_MM = 200;
    private static final double THICKEST_MM = 100;
    private static final double THICKEST_PART_MM = 60;
    /** Within so many levels above its top, a couch gives way to the narrower back of the patient. */
    private static final int EDGE_LEVELS = 2;

    private final Grid grid;
    private final Vec3 up;

    /** The grid's cells are square. */
    Couch(Grid grid, PatientPosition position) {
        this.grid = grid;
        up = position.fromTableTop(new Vec3(0, 0, 1));
    }

    /**
     * Clears a flat table, even one that the patient touches: a level near the bottom that is wider in most slices than
     * anything above it, and above which the width drops at once.
     */
    void clearTable(BitSet tissue) {
        int levels = up.x() == 0 ? grid.ny() : grid.nx();
        int[][] cells = new int[levels][grid.nz()];
        tissue.stream().forEach(voxel -> cells[level(voxel)][grid.k(voxel)]++);
        int[] widths = Arrays.stream(cells)
                .mapToInt(row -> Arrays.stream(row).sorted().toArray()[grid.nz() / 2])
                .toArray();
        int bottom = IntStream.range(0, levels)
                .filter(level -> widths[level] * cellMm() >= NARROWEST_MM)
                .findFirst()
                .orElse(levels);
        long total = Arrays.stream(widths).sum();
        for (int top = Math.min(levels - EDGE_LEVELS - 1, bottom + (int) (THICKEST_MM / cellMm()));
                top >= bottom;
                top--) {
            IntSummaryStatistics above =
                    Arrays.stream(widths, top + EDGE_LEVELS, levels).summaryStatistics();
            if (widths[top] * cellMm() >= NARROWEST_MM
                    && widths[top] > 1.05 * above.getMax()
                    && widths[top + EDGE_LEVELS] < 0.75 * widths[top]
                    && above.getSum() > 0.1 * total) {
                int highest = top;
                Arrays.stream(tissue.stream()
                                .filter(voxel -> level(voxel) <= highest)
                                .toArray())
                        .forEach(tissue::clear);
                return;
            }
        }
    }

    /** Returns whether a separate part is a rail or a board: thin, and no higher than the patient's back. */
    boolean isSupport(IntSummaryStatistics partLevels, IntSummaryStatistics patientLevels) {
        double back = patientLevels.getMin() + 0.1 * (patientLevels.getMax() - patientLevels.getMin());
        return partLevels.getMax() < back && (partLevels.getMax() - partLevels.getMin()) * cellMm() < THICKEST_PART_MM;
    }

    /** Returns the voxel's height in the room, in cells. */
    int level(int voxel) {
        if (up.x() == 0) {
            return up.y() > 0 ? grid.j(voxel) : grid.ny() - 1 - grid.j(voxel);
        }
        return up.x() > 0 ? grid.i(voxel) : grid.nx() - 1 - grid.i(voxel);
    }

    private double cellMm() {
        return grid.spacingMm().x();
    }
}
