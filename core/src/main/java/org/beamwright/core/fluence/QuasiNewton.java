package org.beamwright.core.fluence;

import java.util.Arrays;

/** Projected L-BFGS: a quasi-Newton step in the variables that are off their bound, cut back to x of 0 or more. */
final class QuasiNewton {
    private static final int MEMORY = 10;
    private static final int MAX_TRIALS = 25;
    private static final double SUFFICIENT_DECREASE = 1e-4;
    /** Smaller changes of a single-precision objective may be rounding errors. */
    static final double NOISE = 1e-6;

    private final Run run;
    private final Penalties terms;
    private final Evaluator evaluator;
    /** Each variable's unit. In these units, and the objective's, the Hessian's diagonal is about 1. */
    private final double[] unit;

    private final double valueUnit;
    private final CurvatureMemory memory;
    private final int padded;
    private double[] x;
    private double[] gradient;
    private double value;
    private CoarseMetric metric;

    /** The doses are those at the start. */
    QuasiNewton(Run run, Penalties terms, double[] start, double[] doses) {
        this.run = run;
        this.terms = terms;
        evaluator = new Evaluator(run.problem, terms, run.parallel);
        double[] diagonal = Starts.typicalDiagonal(run, terms, doses);
        x = start;
        gradient = new double[x.length];
        value = evaluator.valueAndGradient(x, gradient);
        valueUnit = Math.max(value, 1e-300);
        unit = new double[x.length];
        Arrays.setAll(unit, j -> diagonal[j] > 0 ? Math.sqrt(valueUnit / diagonal[j]) : 0);
        padded = Tiles.covering(x.length) * Tiles.HEIGHT;
        memory = new CurvatureMemory(MEMORY, padded);
        metric = metric(doses);
    }

    /** Suits the metric to the terms and the variables that are active now, given the present doses. */
    void refresh(double[] doses) {
        metric = metric(doses);
    }

    private CoarseMetric metric(double[] doses) {
        double[] factor = new double[x.length];
        double perRootValue = 1 / Math.sqrt(valueUnit);
        for (int j = 0; j < x.length; j++) {
            factor[j] = isFree(j) ? unit[j] * perRootValue : 0;
        }
        int rows = CoarseMetric.affordableRows(run.problem);
        return new CoarseMetric(CoarseRows.of(run, doses, terms.likelyStiffnesses(doses), factor, rows), run.parallel);
    }

    private boolean isFree(int j) {
        return x[j] > 0 || gradient[j] < 0;
    }

    double[] x() {
        return x;
    }

    double[] gradient() {
        return gradient;
    }

    double[] unit() {
        return unit;
    }

    double value() {
        return value;
    }

    /** Takes one step, or returns false if none lowers the objective. */
    boolean step() {
        if (search(direction())) {
            return true;
        }
        if (memory.isEmpty()) {
            return false;
        }
        memory.clear();
        return search(direction());
    }

    private double[] direction() {
        float[] q = new float[padded];
        float[] free = new float[padded];
        double perValue = 1 / valueUnit;
        for (int j = 0; j < x.length; j++) {
            if (isFree(j)) {
                free[j] = 1;
                q[j] = (float) (gradient[j] * unit[j] * perValue);
            }
        }
        // With no curvature known, overlapping beamlets make a full step far too long.
        double length = memory.apply(q, free, metric) ? 1 : 0.1;
        double[] direction = new double[x.length];
        for (int j = 0; j < x.length; j++) {
            direction[j] = -length * q[j] * unit[j];
        }
        return direction;
    }

    private boolean search(double[] direction) {
        double[] next = new double[x.length];
        double[] nextGradient = new double[x.length];
        double length = 1;
        for (int trial = 0; trial < MAX_TRIALS; trial++) {
            double predicted = 0;
            for (int j = 0; j < x.length; j++) {
                next[j] = Math.max(0, x[j] + length * direction[j]);
                predicted += gradient[j] * (next[j] - x[j]);
            }
            if (!(predicted < 0)) {
                length /= 4;
                continue;
            }
            double nextValue = evaluator.valueAndGradient(next, nextGradient);
            double change = nextValue - value;
            if (Math.abs(change) < NOISE * value) {
                change = (predicted + Vectors.dot(nextGradient, Vectors.plus(next, -1, x))) / 2;
            }
            if (change <= SUFFICIENT_DECREASE * predicted) {
                moveTo(next, nextGradient, nextValue);
                return true;
            }
            double parabolaMinimum = predicted / (2 * (predicted - change));
            length *= parabolaMinimum > 0.1 ? parabolaMinimum : 0.1;
        }
        return false;
    }

    private void moveTo(double[] next, double[] nextGradient, double nextValue) {
        float[] step = new float[padded];
        float[] change = new float[padded];
        double perValue = 1 / valueUnit;
        for (int j = 0; j < x.length; j++) {
            if (unit[j] > 0) {
                step[j] = (float) ((next[j] - x[j]) / unit[j]);
                change[j] = (float) ((nextGradient[j] - gradient[j]) * unit[j] * perValue);
            }
        }
        memory.add(step, change);
        x = next;
        gradient = nextGradient;
        value = nextValue;
    }
}
