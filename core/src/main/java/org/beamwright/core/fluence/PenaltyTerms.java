package org.beamwright.core.fluence;

/**
 * An objective over the rows z of a matrix product: the sum of weight * max(side * (z[row] - threshold), 0)^power.
 *
 * @param side +1 for a penalty above the threshold, -1 for one below it
 */
public record PenaltyTerms(int[] row, byte[] side, double[] threshold, double[] weight, double[] power) {
    public int size() {
        return row.length;
    }
}
