package org.beamwright.core.delivery;

/**
 * One static shape of the leaves.
 *
 * @param mu monitor units in one fraction
 * @param leftMm the x of each leaf tip in the bank at negative x; a closed pair has left = right
 */
public record Segment(double mu, double[] leftMm, double[] rightMm) {}
