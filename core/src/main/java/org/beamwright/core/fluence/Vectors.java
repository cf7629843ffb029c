package org.beamwright.core.fluence;

import java.util.Arrays;

/** Arithmetic on plain arrays, always summed in one order. */
final class Vectors {
    private Vectors() {}

    /** Returns the length at which the kernels can take a vector. */
    static int padded(int length) {
        return (length + Kernels.LANES - 1) / Kernels.LANES * Kernels.LANES;
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    static void addScaled(double[] sum, double factor, double[] addend) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * addend[i];
        }
    }

    static double[] plus(double[] a, double factor, double[] b) {
        double[] sum = a.clone();
        addScaled(sum, factor, b);
        return sum;
    }

    static double[] scaled(double factor, double[] a) {
        return plus(new double[a.length], factor, a);
    }

    static double[] product(double[] a, double[] b) {
        double[] product = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            product[i] = a[i] * b[i];
        }
        return product;
    }

    static double[] filled(int length, double value) {
        double[] vector = new double[length];
        Arrays.fill(vector, value);
        return vector;
    }

    static double sum(double[] a, int from, int length) {
        double sum = 0;
        for (int i = from; i < from + length; i++) {
            sum += a[i];
        }
        return sum;
    }

    /** Returns the largest value, or 0 if none is positive. */
    static double max(double[] a) {
        double max = 0;
        for (double value : a) {
            max = value > max ? value : max;
        }
        return max;
    }

    static boolean anyNonzero(double[] a, int from, int length) {
        for (int i = from; i < from + length; i++) {
            if (a[i] != 0) {
                return true;
            }
        }
        return false;
    }

    /** Sums each run of eight values. */
    static double[] sumLanes(double[] lanes) {
        double[] sums = new double[lanes.length / Kernels.DOUBLE_LANES];
        for (int j = 0; j < sums.length; j++) {
            int at = j * Kernels.DOUBLE_LANES;
            sums[j] = ((lanes[at] + lanes[at + 1]) + (lanes[at + 2] + lanes[at + 3]))
                    + ((lanes[at + 4] + lanes[at + 5]) + (lanes[at + 6] + lanes[at + 7]));
        }
        return sums;
    }

    /** Sums the 16 values of a block. */
    static float sumBlock(float[] a, int at) {
        return (sumFour(a, at) + sumFour(a, at + 4)) + (sumFour(a, at + 8) + sumFour(a, at + 12));
    }

    private static float sumFour(float[] a, int at) {
        return (a[at] + a[at + 1]) + (a[at + 2] + a[at + 3]);
    }
}
