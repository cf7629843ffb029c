package org.beamwright.core.fluence;

/**
 * Tells when the interior-point method has stopped making progress. The complementarity counts beside the proved gap,
 * because the bound can stay at 0 for long while the method itself still advances. The constants are empirical.
 */
final class StallDetector {
    private static final int MAX_STEPS_WITHOUT_PROGRESS = 30;

    // A step has made progress if it brings either figure below this share of its lowest so far.
    private static final double GAP_PROGRESS = 0.99;
    private static final double COMPLEMENTARITY_PROGRESS = 0.8;

    private double leastGap = Double.POSITIVE_INFINITY;
    private double leastComplementarity = Double.POSITIVE_INFINITY;
    private int stepsWithoutProgress;

    void record(double provedGap, double complementarity) {
        stepsWithoutProgress++;
        if (provedGap < GAP_PROGRESS * leastGap) {
            leastGap = provedGap;
            stepsWithoutProgress = 0;
        }
        if (complementarity < COMPLEMENTARITY_PROGRESS * leastComplementarity) {
            leastComplementarity = complementarity;
            stepsWithoutProgress = 0;
        }
    }

    boolean hasStalled() {
        return stepsWithoutProgress >= MAX_STEPS_WITHOUT_PROGRESS;
    }
}
