package org.beamwright.core.objective;

import java.util.Arrays;

/**
 * How a dose stands against the criteria.
 *
 * @param misses how many it misses of the limits that are never given up, then at each priority in turn
 * @param scale the factor on the dose at which these were counted
 */
public record Verdict(int[] misses, double scale) {
    public static final Verdict NOTHING_MISSED = new Verdict(new int[0], 1);

    public boolean isBetterThan(Verdict other) {
        int order = Arrays.compare(misses, other.misses);
        return order < 0 || (order == 0 && Math.abs(scale - 1) < Math.abs(other.scale - 1));
    }
}
