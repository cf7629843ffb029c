package org.beamwright.core.delivery;

import java.util.Arrays;
import org.beamwright.core.fluence.kernel.Processor;
import org.beamwright.core.fluence.kernel.Vectors;
import org.beamwright.core.fluence.lbfgs.CurvatureMemory;
import org.beamwright.core.fluence.lbfgs.InverseHessianGuess;

/**
 * Follows L-BFGS directions within bounds, for the shapes of segments. Unlike a fluence problem this one is not convex
 * and has upper bounds, so it promises descent and nothing more.
 */
final class BoxDescent {
    private static final int MEMORY = 12;
    private static final int MAX_TRIALS = 15;
    private static final double BACKTRACKING = 0.3;

    /** With no curvature known, a step is as long as the gradient says would gain this share of the value. */
    private static final double FIRST_GAIN = 0.01;

    private final double[] lower;
    private final double[] upper;
    /** In these units all variables have about the same curvature. Only directions are in single precision. */
    private final double[] unit;

    private final int padded;
    private final CurvatureMemory memory;

    /** The metric is each variable's inverse curvature, up to a common factor. */
    BoxDescent(double[] lower, double[] upper, double[] metric) {
        this.lower = lower;
        this.upper = upper;
        unit = Arrays.stream(metric).map(Math::sqrt).toArray();
        padded = Vectors.padded(unit.length);
        memory = new CurvatureMemory(MEMORY, padded, 1);
    }

    double[] minimise(Differentiable function, double[] start, int evaluations) {
        double[] point = moved(start, start, 0);
        double[] gradient = new double[point.length];
        double value = function.valueAndGradient(point, gradient);
        // Gradients are taken as shares of the first value, which keeps them within the range of a float.
        double valueUnit = value;
        for (int used = 1; used < evaluations && value > 0; ) {
            double[] direction = direction(point, gradient, value, valueUnit);
            double[] nextGradient = new double[point.length];
            double[] next = point;
            double nextValue = value;
            for (int trial = 0; trial < MAX_TRIALS && !(nextValue < value); trial++, used++) {
                next = moved(point, direction, StrictMath.pow(BACKTRACKING, trial));
                nextValue = function.valueAndGradient(next, nextGradient);
            }
            if (nextValue < value) {
                remember(Vectors.plus(next, -1, point), Vectors.plus(nextGradient, -1, gradient), valueUnit);
                point = next;
                gradient = nextGradient;
                value = nextValue;
            } else if (memory.isEmpty()) {
                break;
            } else {
                memory.clear();
            }
        }
        return point;
    }

    private double[] direction(double[] point, double[] gradient, double value, double valueUnit) {
        float[] free = new float[padded];
        float[] downhill = new float[padded];
        for (int n = 0; n < point.length; n++) {
            boolean held = gradient[n] > 0 ? point[n] <= lower[n] : point[n] >= upper[n];
            free[n] = held ? 0 : 1;
            downhill[n] = held ? 0 : (float) (-gradient[n] * unit[n] / valueUnit);
        }
        double slope = Processor.KERNELS.dot(downhill, 0, downhill, 0, padded);
        double firstLength = slope > 0 ? FIRST_GAIN * value / valueUnit / slope : 0;
        double length = memory.apply(downhill, free, InverseHessianGuess.IDENTITY) ? 1 : firstLength;
        double[] direction = new double[point.length];
        Arrays.setAll(direction, n -> length * downhill[n] * unit[n]);
        return direction;
    }

    private void remember(double[] step, double[] change, double valueUnit) {
        CurvatureMemory.Pair pair = memory.spare();
        for (int n = 0; n < step.length; n++) {
            pair.step()[n] = (float) (step[n] / unit[n]);
            pair.change()[n] = step[n] == 0 ? 0 : (float) (change[n] * unit[n] / valueUnit);
        }
        memory.keepSpare();
    }

    private double[] moved(double[] point, double[] direction, double length) {
        double[] next = new double[point.length];
        Arrays.setAll(next, n -> Math.max(lower[n], Math.min(upper[n], point[n] + length * direction[n])));
        return next;
    }
}
