package org.beamwright.core.fluence;

/**
 * The running mixture of a descent's iterates that has the smallest projected gradient (minimal residual smoothing). A
 * bound loses in proportion to the gradient, which for the iterates themselves jumps about.
 */
final class SmoothedGradient {

    private double[] x;
    private double[] gradient;

    SmoothedGradient(QuasiNewton descent) {

        x = descent.x();
        gradient = descent.gradient();
    }

    double[] x() {
        return x;
    }

    double[] gradient() {
        return gradient;
    }

    void update(QuasiNewton descent) {
        double[] change = Vectors.plus(descent.gradient(), -1, gradient);
        double[] unit = descent.unit();
        double along = 0;
        double size = 0;
        for (int j = 0; j < x.length; j++) {
            if (descent.x()[j] > 0 || gradient[j] < 0) {
                along -= gradient[j] * unit[j] * (change[j] * unit[j]);
                size += change[j] * unit[j] * (change[j] * unit[j]);
            }
        }
        double share = size > 0 ? Math.min(1, Math.max(0.01, along / size)) : 1;
        x = Vectors.plus(Vectors.scaled(1 - share, x), share, descent.x());
        gradient = Vectors.plus(gradient, share, change);
    }
}
