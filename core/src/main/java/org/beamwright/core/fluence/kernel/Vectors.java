package org.beamwright.core.fluence.kernel;

import java.util.Arrays;
import org.beamwright.core.Internal;

/** Arithmetic on plain arrays, always summed in one order. */
@Internal
public final class Vectors {
    private Vectors() {}

    /** Returns the length at which the kernels can take a vector. */
    public static int padded(int length) {
        return (length + Kernels.LANES - 1) / Kernels.LANES * Kernels.LANES;
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    public static void addScaled(double[] sum, double factor, double[] addend) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * addend[i];
        }
    }

    public static double[] plus(double[] a, double factor, double[] b) {
        double[] sum = a.clone();
        addScaled(sum, factor, b);
        return sum;
    }

    public static double[] scaled(double factor, double[] a) {
        return plus(new double[a.length], factor, a);
    }

    public static double[] product(double[] a, double[] b) {
        double[] product = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            product[i] = a[i] * b[i];
        }
        return product;
    }

    public static double[] filled(int length, double value) {
        double[] vector = new double[length];
        Arrays.fill(vector, value);
        return vector;
    }

    public static double sum(double[] a, int from, int length) {
        double sum = 0;
        for (int i = from; i < from + length; i++) {
            sum += a[i];
        }
        return sum;
    }

    /** Returns the largest value, or 0 if none is positive. */
    public static double max(double[] a) {
        double max = 0;
        for (double value : a) {
            max = value > max ? value : max;
        }
        return max;
    }

    public static boolean anyNonzero(double[] a, int from, int length) {
        for (int i = from; i < from + length; i++) {
            if (a[i] != 0) {
                return true;
            }
        }
        return false;
    }

    /** Sums each run of eight values. */
    public static double[] sumLanes(double[] lanes) {
        double[] sums = new double[lanes.length / Kernels.DOUBLE_LANES];
        for (int j = 0; j < sums.length; j++) {
            int at = j * Kernels.DOUBLE_LANES;
            sums[j] = ((lanes[at] + lanes[at + 1]) + (lanes[at + 2] + lanes[at + 3]))
                    + ((lanes[at + 4] + lanes[at + 5]) + (lanes[at + 6] + lanes[at + 7]));
        }
        return sums;
    }

    /** Sums the 16 values of a block. */
    public static float sumBlock(float[] a, int at) {
        return (sumFour(a, at) + sumFour(a, at + 4)) + (sumFour(a, at + 8) + sumFour(a, at + 12));
    }

    private static float sumFour(float[] a, int at) {
        return (a[at] + a[at + 1]) + (a[at + 2] + a[at + 3]);
    }
}
