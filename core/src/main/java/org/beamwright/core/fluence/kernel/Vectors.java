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

    /** Sums each run of four values. */
    public static double[] sumLanes(double[] lanes) {
        double[] sums = new double[lanes.length / Kernels.DOUBLE_SUMS];
        for (int j = 0; j < sums.length; j++) {
            int at = j * Kernels.DOUBLE_SUMS;
            sums[j] = (lanes[at] + lanes[at + 1]) + (lanes[at + 2] + lanes[at + 3]);
        }
        return sums;
    }

    /** Adds up eight partial sums. */
    public static float sumEight(float[] a, int at) {
        return sumFour(a, at) + sumFour(a, at + 4);
    }

    private static float sumFour(float[] a, int at) {
        return (a[at] + a[at + 1]) + (a[at + 2] + a[at + 3]);
    }

    /** Writes the entrywise product. Java compiles loops as simple as this and the next two to vector code by itself. */
    public static void multiply(float[] a, float[] b, float[] product) {
        for (int i = 0; i < product.length; i++) {
            product[i] = a[i] * b[i];
        }
    }

    public static void subtract(float[] a, float[] b, float[] difference) {
        for (int i = 0; i < difference.length; i++) {
            difference[i] = a[i] - b[i];
        }
    }

    /** Writes max(0, from - reach * direction). */
    public static void descend(float[] from, float reach, float[] direction, float[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = Math.max(0, from[i] - reach * direction[i]);
        }
    }

    /** Writes 1 where x is positive or the gradient negative, and 0 elsewhere. */
    public static void markFree(float[] x, float[] gradient, float[] free) {
        for (int i = 0; i < free.length; i++) {
            free[i] = Math.max(x[i], -gradient[i]) > 0 ? 1 : 0;
        }
    }
}
