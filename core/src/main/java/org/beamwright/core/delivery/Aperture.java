package org.beamwright.core.delivery;

/** A segment while it is being shaped: monitor units for the whole phase, and leaf tips in beamlet columns. */
final class Aperture {
    final double[] left;
    final double[] right;
    double mu;

    Aperture(int rows) {
        left = new double[rows];
        right = new double[rows];
    }

    boolean isOpen(int row) {
        return right[row] > left[row];
    }

    double areaMm2(LeafRows rows) {
        double areaMm2 = 0;
        for (int row = 0; row < left.length; row++) {
            areaMm2 += (right[row] - left[row]) * rows.columnMm() * rows.widthMm(row);
        }
        return areaMm2;
    }
}
