package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.util.FastMath;

/**
 * Ordinary kriging (Aleman 2007, 3.6.1) on a Cholesky factor that grows by a row for each sample. Samples whose values
 * are pending come last: they lower the uncertainty and leave the mean alone, as if filled in with their prediction.
 *
 * <p>The factor is not EJML's, which cannot grow and is solved by rows, in sums that Java does not vectorise. With that,
 * a prediction took 1.7 times the processor time at 200 samples and 3.3 times at 600, on a search's only thread.
 */
final class Kriging {
    /** A prediction of the smooth surface; the error leaves out the nugget. */
    record Prediction(double mean, double error) {}

    private final Metric metric;
    private final double c;
    private final double nugget;
    /** The factor L of the correlations, by columns, so that solving runs along arrays. */
    private final List<double[]> columns = new ArrayList<>();
    /** L⁻¹1. */
    private double[] ones = {};
    /** L⁻¹(y - mean) over the samples with values. */
    private double[] residuals = {};

    private double onesSquared;
    private double mean;
    private double deviation;

    /** The nugget is the share of variance that no neighbour explains. It keeps nearly equal samples apart. */
    Kriging(Metric metric, double c, double nugget) {
        this.metric = metric;
        this.c = c;
        this.nugget = nugget;
    }

    int samples() {
        return columns.size();
    }

    void add(int[] sample) {
        double[] row = solve(correlations(sample));
        int n = samples();
        int capacity = (n / 64 + 1) * 64;
        if (n % 64 == 0) {
            columns.replaceAll(column -> Arrays.copyOf(column, capacity));
        }
        for (int j = 0; j < n; j++) {
            columns.get(j)[n] = row[j];
        }
        columns.add(new double[capacity]);
        // In exact arithmetic the pivot is at least the nugget.
        columns.get(n)[n] = Math.sqrt(Math.max(nugget, 1 + nugget - dot(row, row)));
        double one = (1 - dot(row, ones)) / columns.get(n)[n];
        ones = Arrays.copyOf(ones, n + 1);
        ones[n] = one;
        onesSquared += one * one;
        metric.add(sample);
    }

    /** Takes the values of the first samples. */
    void condition(double[] values) {
        residuals = solve(values.clone());
        double[] told = Arrays.copyOf(ones, values.length);
        mean = dot(told, residuals) / dot(told, told);
        Arrays.setAll(residuals, n -> residuals[n] - mean * told[n]);
        deviation = Math.sqrt(dot(residuals, residuals) / values.length);
    }

    /** Returns the log likelihood of the values, but for a constant. */
    double logLikelihood() {
        double sum = -residuals.length * FastMath.log(deviation + Double.MIN_NORMAL);
        for (int n = 0; n < residuals.length; n++) {
            sum -= FastMath.log(columns.get(n)[n]);
        }
        return sum;
    }

    /** Returns the standard deviation of one value about the smooth surface. */
    double roughness() {
        return deviation * Math.sqrt(nugget);
    }

    Prediction predict(int[] set) {
        double[] weights = solve(correlations(set));
        double unexplained = 1 - dot(weights, ones);
        double variance = 1 - dot(weights, weights) + unexplained * unexplained / onesSquared;
        return new Prediction(mean + dot(residuals, weights), deviation * Math.sqrt(Math.max(0, variance)));
    }

    /**
     * Returns a mean at most, and an error at least, those of every set in a box. Both are Lipschitz in the kernel's own
     * distance d: the mean by Cauchy-Schwarz with the norm of the fitted surface, and the error because the centre's
     * weights, used for another set, err by at most σd more, and that set's own weights do no worse.
     */
    Prediction bound(Prediction atCentre, int[] centre, int[][] members) {
        double distance = Math.sqrt(-2 * FastMath.expm1(-c * metric.squaredReach(centre, members)));
        double farFromAll = deviation * Math.sqrt(1 + 1 / onesSquared);
        double norm = deviation * Math.sqrt(residuals.length);
        return new Prediction(
                Math.max(mean - norm, atCentre.mean() - norm * distance),
                Math.min(farFromAll, atCentre.error() + deviation * distance));
    }

    private double[] correlations(int[] set) {
        double[] values = metric.squaredDistances(set);
        for (int n = 0; n < values.length; n++) {
            double exponent = c * Math.max(0, values[n]);
            // Pure Java, so the same on every machine, and twice as quick as StrictMath.
            values[n] = exponent > 60 ? 0 : FastMath.exp(-exponent);
        }
        return values;
    }

    /** Overwrites v with L⁻¹v. */
    private double[] solve(double[] v) {
        for (int j = 0; j < v.length; j++) {
            double[] column = columns.get(j);
            double entry = v[j] / column[j];
            v[j] = entry;
            for (int i = j + 1; i < v.length; i++) {
                v[i] -= entry * column[i];
            }
        }
        return v;
    }

    private static double dot(double[] shorter, double[] other) {
        double sum = 0;
        for (int n = 0; n < shorter.length; n++) {
            sum += shorter[n] * other[n];
        }
        return sum;
    }
}
