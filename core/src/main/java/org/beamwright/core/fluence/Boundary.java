package org.beamwright.core.fluence;

/** Keeps the interior-point method's variables and multipliers strictly inside their bounds. */
final class Boundary {
    /** The share of its distance to a bound that a step leaves. The dissertation's section 2.5 goes 0.95 of the way. */
    static final double LEAST_SHARE_LEFT = 0.05;

    /** No distance times its multiplier falls below this share of mu. An empirical value. */
    private static final double LEAST_CENTRALITY = 0.01;

    private Boundary() {}

    /** Returns a multiplier's Newton value, kept from falling too fast or too far below the central path. */
    static double nextDual(double present, double newton, double distanceToBound, double mu) {
        return Math.max(Math.max(newton, LEAST_SHARE_LEFT * present), LEAST_CENTRALITY * mu / distanceToBound);
    }
}
