package org.beamwright.core.fluence;

import org.beamwright.core.fluence.kernel.Kernels;
import org.beamwright.core.fluence.kernel.Processor;
import org.beamwright.core.fluence.kernel.Vectors;

/**
 * The running mixture of a descent's iterates that has the smallest projected gradient (minimal residual smoothing). A
 * bound loses in proportion to the gradient, which for the iterates themselves jumps about.
 */
final class SmoothedGradient {
    private static final Kernels K = Processor.KERNELS;

    private final QuasiNewton descent;
    private final float[] position;
    private final float[] slope;
    private final float[] change;
    private final float[] freeChange;

    SmoothedGradient(QuasiNewton descent) {
        this.descent = descent;
        position = descent.position().clone();
        slope = descent.slope().clone();
        change = new float[slope.length];
        freeChange = new float[slope.length];
    }

    boolean follows(QuasiNewton other) {
        return descent.equals(other);
    }

    double[] x() {
        return descent.x(position);
    }

    double[] gradient() {
        return descent.gradient(slope);
    }

    void update() {
        int length = slope.length;
        System.arraycopy(descent.slope(), 0, change, 0, length);
        K.addScaled(change, 0, -1, slope, 0, length);
        Vectors.multiply(change, descent.free(), freeChange);
        float size = K.dot(freeChange, 0, change, 0, length);
        float share = size > 0 ? Math.min(1, Math.max(0.01f, -K.dot(freeChange, 0, slope, 0, length) / size)) : 1;
        K.addScaled(slope, 0, share, change, 0, length);
        System.arraycopy(position, 0, change, 0, length);
        K.addScaled(change, 0, -1, descent.position(), 0, length);
        Vectors.descend(position, share, change, position);
    }
}
