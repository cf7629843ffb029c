package org.beamwright.core.fluence.lbfgs;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.beamwright.core.Internal;
import org.beamwright.core.fluence.kernel.Kernels;
import org.beamwright.core.fluence.kernel.Processor;
import org.beamwright.core.fluence.kernel.Vectors;

/** The last few steps and gradient changes, from which L-BFGS estimates the inverse Hessian of the free variables. */
@Internal
public final class CurvatureMemory {
    /** A step, and the change of the gradient along it. */
    public record Pair(float[] step, float[] change) {}

    private static final Kernels K = Processor.KERNELS;

    private final int capacity;
    private final int length;
    private final float scaleFactor;
    private final Deque<Pair> newestFirst = new ArrayDeque<>();
    private final float[] masked;
    private final float[] newestChange;
    private Pair spare;

    /** The length must be a multiple of 16. The factor multiplies the usual scale of the guess, s^T y / y^T y. */
    public CurvatureMemory(int capacity, int length, float scaleFactor) {
        this.capacity = capacity;
        this.length = length;
        this.scaleFactor = scaleFactor;
        masked = new float[length];
        newestChange = new float[length];
        spare = new Pair(new float[length], new float[length]);
    }

    /** Returns arrays in which to work out the next pair. */
    public Pair spare() {
        return spare;
    }

    public void keepSpare() {
        newestFirst.addFirst(spare);
        spare = newestFirst.size() > capacity
                ? newestFirst.removeLast()
                : new Pair(new float[length], new float[length]);
    }

    public boolean isEmpty() {
        return newestFirst.isEmpty();
    }

    public void clear() {
        newestFirst.clear();
    }

    /**
     * Multiplies q by the estimate, by the two-loop recursion (Nocedal and Wright, Numerical Optimization, 7.2).
     *
     * @param free 1 for a free variable and 0 for one held at its bound, where q must be 0 too
     * @return false, having applied the guess alone, if no pair shows positive curvature
     */
    public boolean apply(float[] q, float[] free, InverseHessianGuess guess) {
        Pair[] pairs = newestFirst.toArray(Pair[]::new);
        float[] curvature = new float[pairs.length];
        float[] alpha = new float[pairs.length];
        float newestCurvature = 0;
        for (int i = 0; i < pairs.length; i++) {
            Vectors.multiply(pairs[i].change, free, masked);
            curvature[i] = K.dot(pairs[i].step, 0, masked, 0, length);
            if (curvature[i] > 0) {
                if (newestCurvature == 0) {
                    newestCurvature = curvature[i];
                    System.arraycopy(masked, 0, newestChange, 0, length);
                }
                alpha[i] = K.dot(pairs[i].step, 0, q, 0, length) / curvature[i];
                K.addScaled(q, 0, -alpha[i], masked, 0, length);
            }
        }
        float squaredNorm = guess.apply(q, free, newestChange);
        float gamma = newestCurvature > 0 ? scaleFactor * newestCurvature / squaredNorm : 0;
        if (gamma == 0) {
            return false;
        }
        System.arraycopy(q, 0, masked, 0, length);
        Arrays.fill(q, 0);
        K.addScaled(q, 0, gamma, masked, 0, length);
        for (int i = pairs.length - 1; i >= 0; i--) {
            if (curvature[i] > 0) {
                Vectors.multiply(pairs[i].step, free, masked);
                K.addScaled(q, 0, alpha[i] - K.dot(pairs[i].change, 0, q, 0, length) / curvature[i], masked, 0, length);
            }
        }
        return true;
    }
}
