package org.beamwright.core.delivery;

/** A smooth function of many variables. */
public interface Differentiable {
    /** Returns the value at the point and overwrites the gradient. */
    double valueAndGradient(double[] point, double[] gradient);
}
