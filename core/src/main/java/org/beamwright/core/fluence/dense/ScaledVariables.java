package org.beamwright.core.fluence.dense;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.beamwright.core.Internal;

/**
 * The variables that enter a dense matrix, each with the factor that brings its diagonal entry to about 1.
 *
 * @param place each variable's row in the dense matrix, or -1
 * @param factor by row of the dense matrix
 */
@Internal
public record ScaledVariables(int[] place, double[] factor) {
    public static ScaledVariables of(double[] diagonal, IntPredicate included) {
        int[] place = new int[diagonal.length];
        double[] factor = new double[diagonal.length];
        int count = 0;
        for (int j = 0; j < place.length; j++) {
            place[j] = included.test(j) ? count++ : -1;
            if (place[j] >= 0) {
                factor[place[j]] = 1 / Math.sqrt(diagonal[j]);
            }
        }
        return new ScaledVariables(place, Arrays.copyOf(factor, count));
    }

    public int size() {
        return factor.length;
    }
}
