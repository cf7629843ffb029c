package org.beamwright.core.objective;

import org.beamwright.core.goals.Misses;

/**
 * How a dose stands against the criteria.
 *
 * @param misses how many it misses of the limits that are never given up, then at each priority in turn
 * @param scale the factor on the dose at which these were counted
 * @deprecated Only {@link Negotiation} gives one.
 */
@Deprecated
public record Verdict(int[] misses, double scale) {
    public static final Verdict NOTHING_MISSED = new Verdict(new int[0], 1);

    public boolean isBetterThan(Verdict other) {
        return new Misses(misses, scale).isBetterThan(new Misses(other.misses, other.scale));
    }
}
