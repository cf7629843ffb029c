package org.beamwright.core.montecarlo;

import java.util.stream.IntStream;

/** The mean of equal batches, and its uncertainty from how they differ. */
public final class Estimate {
    private double[] sum = {};
    private double[] squares = {};
    private int batches;

    public void add(float[] scores) {
        if (batches++ == 0) {
            sum = new double[scores.length];
            squares = new double[scores.length];
        }
        for (int n = 0; n < sum.length; n++) {
            sum[n] += scores[n];
            squares[n] += (double) scores[n] * scores[n];
        }
    }

    public int batches() {
        return batches;
    }

    public double mean(int score) {
        return sum[score] / batches;
    }

    public double[] means() {
        return IntStream.range(0, sum.length).mapToDouble(this::mean).toArray();
    }

    /** Needs two batches or more. */
    public double standardError(int score) {
        return Math.sqrt(Math.max(0, squares[score] / batches - mean(score) * mean(score)) / (batches - 1));
    }
}
