package org.beamwright.core.fluence;

/** A fluence with its doses and derivatives in double precision. All but x and the gradient have one entry a term. */
record Point(double[] x, double[] doses, double[] derivatives, double[] curvatures, double[] gradient) {}
