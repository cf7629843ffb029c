package org.beamwright.core.objective;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.fluence.SparseRows;

/** The steps in fluence between neighbouring beamlets, as rows of the problem, so that the certificate covers them. */
final class Smoothness {
    /** About what a monitor unit gives in an open field; it puts a step in Gy. */
    private static final float GY_PER_MU = 0.01f;

    private Smoothness() {}

    static SparseRows steps(List<BeamletGrid> grids) {
        IntStream.Builder pairs = IntStream.builder();
        int offset = 0;
        for (BeamletGrid grid : grids) {
            for (int beamlet = 0; beamlet < grid.count(); beamlet++) {
                int cell = grid.cells()[beamlet];
                int right = (cell + 1) % grid.columns() == 0 ? -1 : Arrays.binarySearch(grid.cells(), cell + 1);
                int above = Arrays.binarySearch(grid.cells(), cell + grid.columns());
                for (int neighbour : new int[] {right, above}) {
                    if (neighbour >= 0) {
                        pairs.add(offset + beamlet).add(offset + neighbour);
                    }
                }
            }
            offset += grid.count();
        }
        int[] column = pairs.build().toArray();
        float[] value = new float[column.length];
        for (int entry = 0; entry < value.length; entry++) {
            value[entry] = entry % 2 == 0 ? GY_PER_MU : -GY_PER_MU;
        }
        return new SparseRows(
                offset,
                IntStream.rangeClosed(0, column.length / 2).map(row -> 2 * row).toArray(),
                column,
                value);
    }

    /** Adds the weight times the mean squared step, for each phase. */
    static void addTerms(Terms terms, int firstRow, int steps, double weight) {
        for (int phase = 0; phase < terms.phases(); phase++) {
            for (int row = firstRow; row < firstRow + steps; row++) {
                terms.add(1 << phase, row, 1, 0, weight / steps, 2);
                terms.add(1 << phase, row, -1, 0, weight / steps, 2);
            }
        }
    }
}
