package org.beamwright.core.sampling;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.beamwright.core.Internal;

/**
 * Some rows of a sample.
 *
 * @param voxels how many of the grid's voxels each row stands for
 */
@Internal
public record Region(int[] rows, double[] voxels) {
    public int size() {
        return rows.length;
    }

    public double totalVoxels() {
        return Arrays.stream(voxels).sum();
    }

    public double mean(IntToDoubleFunction valueOfRow) {
        double sum = 0;
        for (int n = 0; n < rows.length; n++) {
            sum += voxels[n] * valueOfRow.applyAsDouble(rows[n]);
        }
        return sum / totalVoxels();
    }
}
