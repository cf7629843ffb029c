package org.beamwright.core.delivery;

/**
 * Where one layer's leaf tips stand, as x in the isocentre plane. A closed pair has left = right.
 *
 * @param leftMm the bank at negative x
 */
public record Leaves(double[] leftMm, double[] rightMm) {
    public Leaves {
        if (leftMm.length != rightMm.length) {
            throw new IllegalArgumentException("each leaf needs its opposite");
        }
    }
}
