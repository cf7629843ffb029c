package org.beamwright.formats.contours;

import java.util.Arrays;
import org.beamwright.core.Internal;

/** Ascending z positions of slices. Each slice reaches half way to its neighbours, and as far again at the ends. */
@Internal
public record Planes(double[] zMm, double loneThicknessMm) {
    /** Positions that differ by less are one plane. */
    public static final double SAME_MM = 0.02;

    /** The longest step between slices, or between the contours of one solid. */
    public static final double WIDEST_STEP_MM = 12;

    private static final double GAP_FACTOR = 1.5;

    public int count() {
        return zMm.length;
    }

    /** Returns the distance from slice n to the next; beyond the ends, the nearest such distance. */
    public double stepMm(int n) {
        int within = Math.max(0, Math.min(zMm.length - 2, n));
        return zMm.length == 1 ? loneThicknessMm : zMm[within + 1] - zMm[within];
    }

    public double lowMm(int n) {
        return zMm[n] - stepMm(n - 1) / 2;
    }

    public double highMm(int n) {
        return zMm[n] + stepMm(n) / 2;
    }

    /** Returns the distance between the slices on either side of a height within the planes. */
    double stepAtMm(double atMm) {
        int found = Arrays.binarySearch(zMm, atMm);
        return stepMm(found >= 0 ? found : -found - 2);
    }

    /** Returns whether the step after slice n is longer than its neighbours, which a change of spacing is not. */
    public boolean hasGapAfter(int n) {
        double aroundMm = Math.max(n > 0 ? stepMm(n - 1) : 0, n + 2 < zMm.length ? stepMm(n + 1) : 0);
        return n >= 0 && n + 1 < zMm.length && zMm.length > 2 && stepMm(n) > GAP_FACTOR * aroundMm;
    }

    /** Returns the nearest slice, or -1 more than half a spacing beyond the ends. */
    public int nearest(double atMm) {
        if (atMm < lowMm(0) - SAME_MM || atMm > highMm(zMm.length - 1) + SAME_MM) {
            return -1;
        }
        int found = Arrays.binarySearch(zMm, atMm);
        int above = Math.min(zMm.length - 1, found >= 0 ? found : -found - 1);
        return above > 0 && atMm - zMm[above - 1] <= zMm[above] - atMm ? above - 1 : above;
    }
}
