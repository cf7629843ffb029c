package org.beamwright.core.delivery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Limited-memory BFGS within bounds, for the shapes of segments. Unlike a fluence problem this one is not convex and has
 * upper bounds, so it promises descent and nothing more.
 */
final class BoxDescent {
    private static final int MEMORY = 12;
    private static final int HALVINGS = 15;

    private final double[] lower;
    private final double[] upper;
    private final double[] metric;
    private final List<Pair> history = new ArrayList<>();

    private record Pair(double[] step, double[] change, double curvature) {}

    /** The metric is each variable's inverse curvature, up to a common factor. */
    BoxDescent(double[] lower, double[] upper, double[] metric) {
        this.lower = lower;
        this.upper = upper;
        this.metric = metric;
    }

    double[] minimise(Differentiable function, double[] start, int evaluations) {
        double[] point = moved(start, start, 0);
        double[] gradient = new double[point.length];
        double value = function.valueAndGradient(point, gradient);
        for (int used = 1; used < evaluations; ) {
            double[] direction = direction(point, gradient, value);
            double[] nextGradient = new double[point.length];
            double[] next = point;
            double nextValue = value;
            for (int halving = 0; halving < HALVINGS && !(nextValue < value); halving++, used++) {
                next = moved(point, direction, StrictMath.pow(0.3, halving));
                nextValue = function.valueAndGradient(next, nextGradient);
            }
            if (nextValue < value) {
                remember(point, next, gradient, nextGradient);
                point = next;
                gradient = nextGradient;
                value = nextValue;
            } else if (history.isEmpty()) {
                break;
            } else {
                history.clear();
            }
        }
        return point;
    }

    private double[] direction(double[] point, double[] gradient, double value) {
        double[] freeMetric = new double[point.length];
        double[] direction = new double[point.length];
        for (int n = 0; n < point.length; n++) {
            boolean held = gradient[n] > 0 ? point[n] <= lower[n] : point[n] >= upper[n];
            freeMetric[n] = held ? 0 : metric[n];
            direction[n] = held ? 0 : -gradient[n];
        }
        double[] alpha = new double[history.size()];
        for (int h = history.size() - 1; h >= 0; h--) {
            alpha[h] = dot(history.get(h).step(), direction) / history.get(h).curvature();
            addScaled(direction, -alpha[h], history.get(h).change());
        }
        Pair last = history.isEmpty() ? null : history.get(history.size() - 1);
        double size = squaredNorm(last == null ? gradient : last.change(), freeMetric);
        double scale = size > 0 ? (last == null ? 0.01 * value : last.curvature()) / size : 0;
        Arrays.setAll(direction, n -> scale * freeMetric[n] * direction[n]);
        for (int h = 0; h < history.size(); h++) {
            Pair pair = history.get(h);
            addScaled(direction, alpha[h] - dot(pair.change(), direction) / pair.curvature(), pair.step());
        }
        Arrays.setAll(direction, n -> freeMetric[n] > 0 ? direction[n] : 0);
        return direction;
    }

    private void remember(double[] point, double[] next, double[] gradient, double[] nextGradient) {
        double[] step = new double[point.length];
        double[] change = new double[point.length];
        for (int n = 0; n < point.length; n++) {
            step[n] = next[n] - point[n];
            change[n] = step[n] == 0 ? 0 : nextGradient[n] - gradient[n];
        }
        double curvature = dot(step, change);
        if (curvature > 0) {
            history.add(new Pair(step, change, curvature));
        }
        if (history.size() > MEMORY) {
            history.remove(0);
        }
    }

    private double[] moved(double[] point, double[] direction, double length) {
        double[] next = new double[point.length];
        Arrays.setAll(next, n -> Math.max(lower[n], Math.min(upper[n], point[n] + length * direction[n])));
        return next;
    }

    private static double squaredNorm(double[] vector, double[] weights) {
        double sum = 0;
        for (int n = 0; n < vector.length; n++) {
            sum += weights[n] * vector[n] * vector[n];
        }
        return sum;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int n = 0; n < a.length; n++) {
            sum += a[n] * b[n];
        }
        return sum;
    }

    private static void addScaled(double[] sum, double factor, double[] vector) {
        for (int n = 0; n < sum.length; n++) {
            sum[n] += factor * vector[n];
        }
    }
}
