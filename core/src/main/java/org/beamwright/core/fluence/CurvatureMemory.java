package org.beamwright.core.fluence;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.beamwright.core.fluence.kernel.Kernels;
import org.beamwright.core.fluence.kernel.Processor;

/** The last few steps and gradient changes, from which L-BFGS estimates the inverse Hessian of the free variables. */
final class CurvatureMemory {
    record Pair(float[] step, float[] change) {}

    private static final Kernels K = Processor.KERNELS;

    /** The usual scale is that of the stiffest directions, and longer steps do better. */
    private static final float SCALE_FACTOR = 1.5f;

    private final int capacity;
    private final int length;
    private final Deque<Pair> newestFirst = new ArrayDeque<>();
    private final float[] masked;
    private Pair spare;

    /** The length must be a multiple of 16. */
    CurvatureMemory(int capacity, int length) {
        this.capacity = capacity;
        this.length = length;
        masked = new float[length];
        spare = new Pair(new float[length], new float[length]);
    }

    /** Returns arrays in which to work out the next pair. */
    Pair spare() {
        return spare;
    }

    void keepSpare() {
        newestFirst.addFirst(spare);
        spare = newestFirst.size() > capacity
                ? newestFirst.removeLast()
                : new Pair(new float[length], new float[length]);
    }

    boolean isEmpty() {
        return newestFirst.isEmpty();
    }

    void clear() {
        newestFirst.clear();
    }

    /**
     * Multiplies q by the estimate, by the two-loop recursion (Nocedal and Wright, Numerical Optimization, 7.2).
     *
     * @param free 1 for a free variable and 0 for one held at its bound, where q must be 0 too
     * @return false, having applied the metric alone, if no pair shows positive curvature
     */
    boolean apply(float[] q, float[] free, CoarseMetric metric) {
        Pair[] pairs = newestFirst.toArray(Pair[]::new);
        float[] curvature = new float[pairs.length];
        float[] alpha = new float[pairs.length];
        float gamma = 0;
        for (int i = 0; i < pairs.length; i++) {
            K.multiply(pairs[i].change, free, masked);
            curvature[i] = K.dot(pairs[i].step, 0, masked, 0, length);
            if (curvature[i] > 0) {
                gamma = gamma > 0 ? gamma : SCALE_FACTOR * curvature[i] / metric.squaredNorm(masked);
                alpha[i] = K.dot(pairs[i].step, 0, q, 0, length) / curvature[i];
                K.addScaled(q, 0, -alpha[i], masked, 0, length);
            }
        }
        metric.apply(q, free);
        if (gamma == 0) {
            return false;
        }
        System.arraycopy(q, 0, masked, 0, length);
        Arrays.fill(q, 0);
        K.addScaled(q, 0, gamma, masked, 0, length);
        for (int i = pairs.length - 1; i >= 0; i--) {
            if (curvature[i] > 0) {
                K.multiply(pairs[i].step, free, masked);
                K.addScaled(q, 0, alpha[i] - K.dot(pairs[i].change, 0, q, 0, length) / curvature[i], masked, 0, length);
            }
        }
        return true;
    }
}
