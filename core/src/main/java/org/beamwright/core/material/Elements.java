package org.beamwright.core.material;

import java.util.function.IntToDoubleFunction;

/** The elements of tissue: H, C, N and O; phosphorus stands for sodium to chlorine, and calcium for what is heavier. */
final class Elements {
    private static final int[] ATOMIC_NUMBERS = {1, 6, 7, 8, 15, 20};
    private static final double[] ATOMIC_MASSES = {1.00794, 12.011, 14.007, 15.9994, 30.974, 40.078};

    private Elements() {}

    static double sum(double[] weights, IntToDoubleFunction ofAtom) {
        double sum = 0;
        for (int n = 0; n < weights.length; n++) {
            sum += weights[n] / ATOMIC_MASSES[n] * ofAtom.applyAsDouble(ATOMIC_NUMBERS[n]);
        }
        return sum;
    }
}
