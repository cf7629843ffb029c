package org.beamwright.core.fluence;

import org.beamwright.core.fluence.kernel.Kernels;
import org.beamwright.core.fluence.kernel.Panel;
import org.beamwright.core.fluence.kernel.Processor;
import org.beamwright.core.fluence.kernel.Vectors;
import org.beamwright.core.fluence.lbfgs.CurvatureMemory;
import org.beamwright.core.fluence.lbfgs.InverseHessianGuess;

/**
 * Projected L-BFGS: a quasi-Newton step in the variables that are off their bound, cut back to x of 0 or more. It works
 * in single precision, in units that make the objective and the Hessian's diagonal about 1.
 */
final class QuasiNewton {
    /** Smaller changes of a single-precision objective may be rounding errors. */
    static final double NOISE = 1e-6;

    private static final Kernels K = Processor.KERNELS;
    private static final int MEMORY = 10;
    private static final int MAX_TRIALS = 25;
    private static final double SUFFICIENT_DECREASE = 1e-4;

    /** The usual scale is that of the stiffest directions, and longer steps do better. */
    private static final float SCALE_FACTOR = 1.5f;

    /** With no curvature known, overlapping beamlets make a full step far too long. */
    private static final float FIRST_LENGTH = 0.1f;

    /** Columns that differ by far more than beamlets do are in other units, which the diagonal must still make up for. */
    private static final double MOST_EVENING = 4;

    private final SolverRun run;
    private final Penalties terms;
    private final Evaluator evaluator;
    private final int length;
    private final double valueUnit;
    private final CurvatureMemory memory;

    /** Each variable's unit, which is 0 for one that reaches no term and so stays at 0. */
    private final float[] unit;

    /** Takes the evaluator's gradient into these units. */
    private final float[] gradientUnit;

    /** 1 for a variable that may move, 0 for one held at its bound. */
    private final float[] free;

    private final float[] direction;
    private final float[] fluence;
    private Iterate present;
    private Iterate trial;
    private InverseHessianGuess metric;

    private static final class Iterate {
        final float[] position;
        final float[] gradient;
        double value;

        Iterate(int length) {
            position = new float[length];
            gradient = new float[length];
        }
    }

    /** The doses are those at the start. Steps use no metric until the first {@link #refresh}. */
    QuasiNewton(SolverRun run, Penalties terms, double[] start, double[] doses) {
        this.run = run;
        this.terms = terms;
        // Sixteen bits of each entry place the optimum well, but a bound needs the gradient to all that a float holds.
        int depth = run.settings.method() == SolverSettings.Method.FIRST_ORDER ? 2 : Panel.FLOAT_DEPTH;
        evaluator = new Evaluator(run.problem.tiled(terms), depth, run.parallel);
        length = Vectors.padded(start.length);
        valueUnit = Math.max(run.objective(), run.allowedGap(0));
        memory = new CurvatureMemory(MEMORY, length, SCALE_FACTOR);
        unit = new float[length];
        gradientUnit = new float[length];
        free = new float[length];
        direction = new float[length];
        fluence = new float[length];
        present = new Iterate(length);
        trial = new Iterate(length);
        metric = InverseHessianGuess.IDENTITY;
        double[] diagonal = evened(Starts.typicalDiagonal(run, terms, doses));
        for (int j = 0; j < start.length; j++) {
            if (diagonal[j] > 0) {
                unit[j] = (float) Math.max(1e-25, Math.min(1e25, Math.sqrt(valueUnit / diagonal[j])));
                gradientUnit[j] = (float) (unit[j] / (valueUnit * evaluator.scale()));
                present.position[j] = (float) (start[j] / unit[j]);
            }
        }
        evaluate(present);
        markFree();
    }

    /**
     * Moves each entry halfway to their geometric mean. The diagonal itself gives weak beamlets steps that are too long, and strong
     * ones steps that are too short, which costs up to half as many again.
     */
    private static double[] evened(double[] diagonal) {
        double logs = 0;
        int count = 0;
        for (double entry : diagonal) {
            if (entry > 0) {
                logs += StrictMath.log(entry);
                count++;
            }
        }
        double mean = StrictMath.exp(logs / Math.max(1, count));
        double[] evened = new double[diagonal.length];
        for (int j = 0; j < diagonal.length; j++) {
            if (diagonal[j] > 0) {
                double factor = Math.sqrt(mean / diagonal[j]);
                evened[j] = diagonal[j] * Math.max(1 / MOST_EVENING, Math.min(MOST_EVENING, factor));
            }
        }
        return evened;
    }

    double value() {
        return present.value;
    }

    double[] x() {
        return x(present.position);
    }

    /** Returns the present point in this method's units; the next step overwrites it, and the two below. */
    float[] position() {
        return present.position;
    }

    float[] slope() {
        return present.gradient;
    }

    float[] free() {
        return free;
    }

    /** Returns the fluence at a position. */
    double[] x(float[] position) {
        double[] x = new double[run.problem.variables()];
        for (int j = 0; j < x.length; j++) {
            x[j] = position[j] * unit[j];
        }
        return x;
    }

    /** Returns a slope as a gradient by the fluence. */
    double[] gradient(float[] slope) {
        double[] gradient = new double[run.problem.variables()];
        for (int j = 0; j < gradient.length; j++) {
            gradient[j] = unit[j] > 0 ? slope[j] * valueUnit / unit[j] : 0;
        }
        return gradient;
    }

    /** Suits the metric to the terms and the variables that are active now, given the present doses. */
    void refresh(double[] doses) {
        int rows = CoarseMetric.affordableRows(run.problem);
        metric = new CoarseMetric(
                CoarseRows.of(run, doses, terms.likelyStiffnesses(doses), freeUnits(), rows), run.parallel);
    }

    /** Returns each free variable's unit over the root of the objective's, and 0 for the others. */
    private double[] freeUnits() {
        double[] units = new double[run.problem.variables()];
        double perRootValue = 1 / Math.sqrt(valueUnit);
        for (int j = 0; j < units.length; j++) {
            units[j] = free[j] * unit[j] * perRootValue;
        }
        return units;
    }

    /** Takes one step, or returns false if none lowers the objective. */
    boolean step() {
        if (search()) {
            return true;
        }
        if (memory.isEmpty()) {
            return false;
        }
        memory.clear();
        return search();
    }

    private boolean search() {
        Vectors.multiply(present.gradient, free, direction);
        float reach = memory.apply(direction, free, metric) ? 1 : FIRST_LENGTH;
        CurvatureMemory.Pair pair = memory.spare();
        for (int tries = 0; tries < MAX_TRIALS; tries++) {
            Vectors.descend(present.position, reach, direction, trial.position);
            Vectors.subtract(trial.position, present.position, pair.step());
            double predicted = along(pair.step(), present.gradient);
            if (!(predicted < 0)) {
                reach /= 4;
                continue;
            }
            evaluate(trial);
            double change = trial.value - present.value;
            if (Math.abs(change) < NOISE * present.value) {
                change = (predicted + along(pair.step(), trial.gradient)) / 2;
            }
            if (change <= SUFFICIENT_DECREASE * predicted) {
                accept(pair);
                return true;
            }
            double parabolaMinimum = predicted / (2 * (predicted - change));
            reach *= parabolaMinimum > 0.1 ? (float) parabolaMinimum : 0.1f;
        }
        return false;
    }

    private void accept(CurvatureMemory.Pair pair) {
        Vectors.subtract(trial.gradient, present.gradient, pair.change());
        memory.keepSpare();
        Iterate former = present;
        present = trial;
        trial = former;
        markFree();
    }

    private void evaluate(Iterate at) {
        Vectors.multiply(at.position, unit, fluence);
        at.value = evaluator.valueAndScaledGradient(fluence, at.gradient);
        Vectors.multiply(at.gradient, gradientUnit, at.gradient);
    }

    private void markFree() {
        Vectors.markFree(present.position, present.gradient, free);
    }

    private double along(float[] step, float[] gradient) {
        return valueUnit * K.dot(step, 0, gradient, 0, length);
    }
}
