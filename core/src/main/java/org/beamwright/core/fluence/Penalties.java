package org.beamwright.core.fluence;

import java.util.Arrays;

/**
 * All of a problem's terms, as functions of their excess: side * (dose - threshold).
 *
 * <p>A power below 2 has unbounded curvature at its threshold. The first-order method sees it rounded off: up to the excess
 * that costs {@code rounding}, it is the parabola that meets its slope there. Exact values and conjugates ignore this.
 *
 * @param row padded row numbers
 * @param knees the excess at which each term's parabola ends, or 0; empty if none is rounded
 */
record Penalties(
        int[] row, byte[] side, double[] threshold, double[] weight, double[] power, double rounding, double[] knees) {
    int size() {
        return row.length;
    }

    boolean needRounding() {
        for (double p : power) {
            if (p < 2) {
                return true;
            }
        }
        return false;
    }

    boolean areQuadratic() {
        for (double p : power) {
            if (p != 2) {
                return false;
            }
        }
        return true;
    }

    Penalties rounded(double cost) {
        double[] ends = new double[size()];
        Arrays.setAll(ends, k -> power[k] < 2 ? excessCosting(k, cost) : 0);
        return new Penalties(row, side, threshold, weight, power, cost, ends);
    }

    private double knee(int k) {
        return knees.length == 0 ? 0 : knees[k];
    }

    double excessCosting(int k, double cost) {
        return pow(cost / weight[k], 1 / power[k]);
    }

    double excess(int k, double dose) {
        return side[k] * (dose - threshold[k]);
    }

    double exactCost(int k, double excess) {
        return excess > 0 ? weight[k] * pow(excess, power[k]) : 0;
    }

    double cost(int k, double excess) {
        if (excess < knee(k)) {
            return slope(k, excess) * Math.max(excess, 0) / 2;
        }
        return exactCost(k, excess) - (power[k] < 2 ? (1 - power[k] / 2) * rounding : 0);
    }

    /** Returns the derivative of the cost by the excess, which is never negative. */
    double slope(int k, double excess) {
        return excess > 0 ? stiffness(k, excess) * excess : 0;
    }

    double curvature(int k, double excess) {
        return excess > 0 ? stiffness(k, excess) * (excess < knee(k) ? 1 : power[k] - 1) : 0;
    }

    /** Returns the slope divided by a positive excess: a curvature that does not vanish for a power of 1. */
    double stiffness(int k, double excess) {
        return power[k] * weight[k] * pow(Math.max(excess, knee(k)), power[k] - 2);
    }

    /** Returns the stiffness that a term has, or would have if it were slightly active. */
    double typicalStiffness(int k, double dose) {
        if (power[k] == 2) {
            return 2 * weight[k];
        }
        double typical = Math.max(excess(k, dose), 0.02 * Math.abs(threshold[k]));
        return stiffness(k, typical > 0 ? typical : 1);
    }

    /** Returns the stiffnesses to expect over the next steps, in which terms near their threshold come and go. */
    double[] likelyStiffnesses(double[] dose) {
        double[] stiffnesses = new double[dose.length];
        for (int k = 0; k < dose.length; k++) {
            double excess = excess(k, dose[k]);
            if (excess > -0.03 * Math.abs(threshold[k])) {
                stiffnesses[k] = (excess > 0 ? 1 : 0.2) * typicalStiffness(k, dose[k]);
            }
        }
        return stiffnesses;
    }

    /** Returns the largest slope at which the conjugate is finite. */
    double steepest(int k) {
        return power[k] == 1 ? weight[k] : Double.POSITIVE_INFINITY;
    }

    /** Returns the convex conjugate of the exact cost, as a function of the dose, at a slope from 0 to the steepest. */
    double conjugate(int k, double slope) {
        double p = power[k];
        double curved = p == 1 ? 0 : (p - 1) * weight[k] * pow(slope / (p * weight[k]), p / (p - 1));
        return side[k] * threshold[k] * slope + curved;
    }

    double exactValue(double[] dose) {
        double sum = 0;
        for (int k = 0; k < dose.length; k++) {
            sum += exactCost(k, excess(k, dose[k]));
        }
        return sum;
    }

    /** Returns each term's derivative by its dose. */
    double[] derivatives(double[] dose) {
        double[] derivatives = new double[dose.length];
        for (int k = 0; k < dose.length; k++) {
            derivatives[k] = side[k] * slope(k, excess(k, dose[k]));
        }
        return derivatives;
    }

    double[] curvatures(double[] dose) {
        double[] curvatures = new double[dose.length];
        for (int k = 0; k < dose.length; k++) {
            curvatures[k] = curvature(k, excess(k, dose[k]));
        }
        return curvatures;
    }

    double[] stiffnesses(double[] dose) {
        double[] stiffnesses = new double[dose.length];
        for (int k = 0; k < dose.length; k++) {
            double excess = excess(k, dose[k]);
            stiffnesses[k] = excess > 0 ? stiffness(k, excess) : 0;
        }
        return stiffnesses;
    }

    /** Returns the share of a duality gap that only finer rounding can close. */
    double roundingLoss(double[] dose) {
        double sum = 0;
        for (int k = 0; k < knees.length; k++) {
            double excess = excess(k, dose[k]);
            if (excess > 0 && excess < knee(k)) {
                double slope = slope(k, excess);
                sum += exactCost(k, excess) + conjugate(k, slope) - side[k] * slope * dose[k];
            }
        }
        return sum;
    }

    /** StrictMath gives the same bits everywhere but is slow, so the usual exponents avoid it. */
    private static double pow(double base, double exponent) {
        if (exponent == 0) {
            return 1;
        } else if (exponent == 2) {
            return base * base;
        } else if (exponent == 1) {
            return base;
        } else if (exponent == -1) {
            return 1 / base;
        } else if (exponent == 3 || exponent == 4) {
            return base * base * pow(base, exponent - 2);
        } else if (Math.abs(exponent) == 0.5 || exponent == 1.5) {
            return Math.sqrt(base) * pow(base, exponent - 0.5);
        }
        return StrictMath.pow(base, exponent);
    }
}
