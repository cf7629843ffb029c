package org.beamwright.formats.contours;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** Decides whether an ROI was drawn on the slices, give or take a little, or on planes of its own. */
final class Snapping {
    /** Steps that were even differ by this much when z is written to a tenth of a millimetre. */
    static final double ROUNDING_MM = 0.11;

    private Snapping() {}

    /**
     * Returns whether each plane may be moved to its nearest slice.
     *
     * @param furthest how far a plane may lie from its slice, as a share of the slices' spacing
     */
    static boolean fits(double[] zMm, Planes slices, double furthest) {
        int[] nearest = Arrays.stream(zMm).mapToInt(slices::nearest).toArray();
        double[] offsets = new double[zMm.length];
        Arrays.setAll(offsets, n -> (zMm[n] - slices.zMm()[nearest[n]]) / slices.stepAtMm(zMm[n]));
        DoubleSummaryStatistics signed = Arrays.stream(offsets).summaryStatistics();
        DoubleSummaryStatistics sizes = Arrays.stream(offsets).map(Math::abs).summaryStatistics();
        double spread = signed.getMax() - signed.getMin();
        if (Arrays.stream(nearest).distinct().count() < zMm.length || sizes.getMax() > furthest) {
            return false;
        }
        if (zMm.length == 1 || sizes.getMax() < 0.01) {
            return true;
        }
        if (sizes.getMin() > 0.45 || drifts(zMm, nearest, slices)) {
            return false;
        }
        if (nearest[zMm.length - 1] - nearest[0] >= zMm.length) {
            // Moving these would leave slices bare, which only contours that are close to their slices can mean.
            return sizes.getMax() <= 0.25 && (zMm.length > 2 || spread <= 0.25);
        }
        return zMm.length == 2
                ? spread <= 0.25
                : IntStream.range(1, zMm.length).allMatch(n -> Math.abs(offsets[n] - offsets[n - 1]) < 0.5);
    }

    /** Returns whether most planes keep an even step that is not that of their slices. */
    private static boolean drifts(double[] zMm, int[] nearest, Planes slices) {
        Planes own = new Planes(zMm, 0);
        double usualMm = IntStream.range(0, zMm.length - 1)
                .mapToDouble(own::stepMm)
                .sorted()
                .toArray()[(zMm.length - 2) / 2];
        int[] even = IntStream.range(0, zMm.length - 1)
                .filter(n -> Math.abs(own.stepMm(n) - usualMm) <= ROUNDING_MM)
                .toArray();
        double drawnMm = Arrays.stream(even).mapToDouble(own::stepMm).sum();
        double movedMm = Arrays.stream(even)
                .mapToDouble(n -> slices.zMm()[nearest[n + 1]] - slices.zMm()[nearest[n]])
                .sum();
        return even.length >= 2
                && 3 * even.length >= 2 * (zMm.length - 1)
                && Math.abs(drawnMm - movedMm) > Math.max(ROUNDING_MM, 0.01 * drawnMm);
    }
}
