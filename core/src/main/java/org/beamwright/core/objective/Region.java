package org.beamwright.core.objective;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Some rows of a sample.
 *
 * @param voxels how many of the grid's voxels each row stands for
 */
record Region(int[] rows, double[] voxels) {
    int size() {
        return rows.length;
    }

    double totalVoxels() {
        return Arrays.stream(voxels).sum();
    }

    double mean(IntToDoubleFunction valueOfRow) {
        double sum = 0;
        for (int n = 0; n < rows.length; n++) {
            sum += voxels[n] * valueOfRow.applyAsDouble(rows[n]);
        }
        return sum / totalVoxels();
    }
}
