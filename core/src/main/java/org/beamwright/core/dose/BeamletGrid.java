package org.beamwright.core.dose;

import java.util.stream.IntStream;

/**
 * The square beamlets of one beam in the isocentre plane. Column c spans x from (firstColumn + c) * sizeMm to one size
 * further, and rows likewise, so that edges fall on the beam's axes as leaf edges do.
 *
 * @param cells for each beamlet, row * columns + column; ascending. Other cells stay closed
 */
public record BeamletGrid(double sizeMm, int firstColumn, int firstRow, int columns, int rows, int[] cells) {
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
