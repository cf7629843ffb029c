package org.beamwright.core.search;

/** What an evaluation found: an objective that some fluence reaches, and a bound that none beats (0 if unproved). */
public record Value(double objective, double lowerBound) {
    public Value {
        if (!(objective >= 0 && Double.isFinite(objective))) {
            throw new IllegalArgumentException("a beam set's objective cannot be " + objective);
        }
    }

    public static Value estimate(double objective) {
        return new Value(objective, 0);
    }
}
