package org.beamwright.core.fluence;

import org.beamwright.core.fluence.kernel.QuadraticTerms;
import org.beamwright.core.fluence.kernel.Tiles;

/**
 * The dose of some phases together, and the terms on it. A problem with one phase has one phase group.
 *
 * @param penalisedTiles the tiles that have terms; no other dose is ever needed
 * @param fromTerm the first of this phase group's terms among the problem's penalties
 */
record PhaseGroup(int phaseMask, boolean[] penalisedTiles, int fromTerm, int toTerm) {
    boolean has(int phase) {
        return (phaseMask >> phase & 1) == 1;
    }

    /** Returns the sum of this phase group's phases of x. */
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

    /** Adds a gradient with respect to this phase group's fluence to each of its phases. */
    void spread(double[] share, double[] gradient) {
        for (int phase = 0; phase * share.length < gradient.length; phase++) {
            if (has(phase)) {
                for (int j = 0; j < share.length; j++) {
                    gradient[phase * share.length + j] += share[j];
                }
            }
        }
    }

    /** Lays out the terms of power 2. Weights are multiplied by {@code scale}, which keeps costs within the range of a float. */
    QuadraticTerms quadraticTerms(Penalties all, double scale) {
        int tiles = penalisedTiles.length;
        int[] onRow = new int[tiles * Tiles.HEIGHT];
        int[] start = new int[tiles + 1];
        for (int k = fromTerm; k < toTerm; k++) {
            if (all.power()[k] == 2) {
                int tile = all.row()[k] / Tiles.HEIGHT;
                start[tile + 1] = Math.max(start[tile + 1], ++onRow[all.row()[k]]);
            }
        }
        for (int tile = 0; tile < tiles; tile++) {
            start[tile + 1] += start[tile];
        }
        int size = start[tiles] * Tiles.HEIGHT;
        QuadraticTerms terms = new QuadraticTerms(start, new float[size], new float[size]);
        for (int k = fromTerm; k < toTerm; k++) {
            if (all.power()[k] == 2) {
                int row = all.row()[k];
                int at = (start[row / Tiles.HEIGHT] + --onRow[row]) * Tiles.HEIGHT + row % Tiles.HEIGHT;

                terms.threshold()[at] = (float) all.threshold()[k];
                terms.signedRoot()[at] = (float) (all.side()[k] * Math.sqrt(all.weight()[k] * scale));
            }
        }
        return terms;
    }
}
