package org.beamwright.core.goals;

import java.util.Arrays;
import org.beamwright.core.Internal;

/**
 * How a dose stands against the goals.
 *
 * @param counts how many it misses of the limits that are never given up, then at each priority in turn
 * @param scale the factor on the dose at which these were counted
 */
@Internal
public record Misses(int[] counts, double scale) {
    public static final Misses NONE = new Misses(new int[0], 1);

    public boolean isBetterThan(Misses other) {
        int order = Arrays.compare(counts, other.counts);
        return order < 0 || (order == 0 && Math.abs(scale - 1) < Math.abs(other.scale - 1));
    }
}
