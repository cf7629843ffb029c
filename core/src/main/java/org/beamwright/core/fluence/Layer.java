package org.beamwright.core.fluence;

/**
 * The dose of some phases together, and the terms on it. A problem with one phase has one layer.
 *
 * @param penalisedTiles the tiles that have terms; no other dose is ever needed
 * @param fromTerm the first of this layer's terms among the problem's penalties
 */
record Layer(int phaseMask, boolean[] penalisedTiles, int fromTerm, int toTerm) {
    boolean has(int phase) {
        return (phaseMask >> phase & 1) == 1;
    }

    /** Returns the sum of this layer's phases of x. */
    double[] fluence(double[] x, int beamlets) {
        double[] sum = new double[beamlets];
        for (int phase = 0; phase * beamlets < x.length; phase++) {
            if (has(phase)) {
                for (int j = 0; j < beamlets; j++) {
                    sum[j] += x[phase * beamlets + j];
                }
            }
        }
        return sum;
    }

    /** Adds a gradient with respect to this layer's fluence to each of its phases. */
    void spread(double[] share, double[] gradient) {
        for (int phase = 0; phase * share.length < gradient.length; phase++) {
            if (has(phase)) {
                for (int j = 0; j < share.length; j++) {
                    gradient[phase * share.length + j] += share[j];
                }
            }
        }
    }
}
