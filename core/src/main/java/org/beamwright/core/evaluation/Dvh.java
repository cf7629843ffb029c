package org.beamwright.core.evaluation;

import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Ownership;
import org.jspecify.annotations.Nullable;

/** A structure's cumulative dose-volume histogram, unbinned. Each voxel counts by the share of it that is filled. */
public final class Dvh {
    private static final int DIGIT_BITS = 11;

    private final float[] ascendingGy;
    /** The filled voxels that come before each dose, and last their total. */
    private final double[] filledBefore;

    private final double voxelCc;
    private final double meanGy;
    private final double fullest;
    private final boolean isMask;

    private final double minGy;
    private final double maxGy;
    private final @Nullable Around around;

    /** A target's surroundings, and the dose on their grid. */
    private record Around(Surroundings surroundings, float[] doseGy) {}

    /** The range gives the extremes, and every dose is kept within it. */
    Dvh(float[] occupancy, float[] doseGy, double voxelCc, DoubleSummaryStatistics rangeGy) {
        minGy = rangeGy.getMin();
        maxGy = rangeGy.getMax();
        long[] order = ascending(doseGy, occupancy);
        this.voxelCc = voxelCc;
        ascendingGy = new float[order.length];
        filledBefore = new double[order.length + 1];
        double sumGy = 0;
        float most = 0;
        for (int n = 0; n < order.length; n++) {
            float share = Float.intBitsToFloat((int) order[n]);
            int rank = (int) (order[n] >>> 32);
            float gy = Float.intBitsToFloat(rank < 0 ? rank ^ Integer.MIN_VALUE : ~rank);
            ascendingGy[n] = gy < minGy ? (float) minGy : gy > maxGy ? (float) maxGy : gy;
            filledBefore[n + 1] = filledBefore[n] + share;
            sumGy += (double) share * ascendingGy[n];
            most = share > most ? share : most;
        }
        meanGy = sumGy / filled();
        fullest = most;
        isMask = filled() == order.length;
        around = null;
    }

    private Dvh(Dvh own, Around around) {
        ascendingGy = own.ascendingGy;
        filledBefore = own.filledBefore;
        voxelCc = own.voxelCc;
        meanGy = own.meanGy;
        fullest = own.fullest;
        isMask = own.isMask;
        minGy = own.minGy;
        maxGy = own.maxGy;
        this.around = around;
    }

    /** Returns a target's histogram that can also tell its conformity and fall-off. */
    @Internal
    public Dvh within(Surroundings surroundings, float[] doseGy) {
        return new Dvh(this, new Around(surroundings, doseGy));
    }

    /** Takes the dose of every voxel of the grid. The structure must not be empty. */
    public static Dvh of(Structure structure, Grid grid, float[] doseGy) {
        int[] voxels = structure.voxels();
        if (voxels.length == 0) {
            throw new IllegalArgumentException(structure.name() + " has no voxel");
        }
        float[] ownGy = new float[voxels.length];
        for (int n = 0; n < voxels.length; n++) {
            ownGy[n] = doseGy[voxels[n]];
        }
        return new Dvh(structure.occupancy(), ownGy, grid.voxelCc(), interiorRangeGy(structure, ownGy));
    }

    /** A barely touched voxel is read outside the structure, so it may add volume but not set the min or the max. */
    static DoubleSummaryStatistics interiorRangeGy(Structure structure, float[] ownGy) {
        float least = Ownership.leastHeld(structure);
        DoubleSummaryStatistics rangeGy = new DoubleSummaryStatistics();
        float lowGy = Float.POSITIVE_INFINITY;
        float highGy = Float.NEGATIVE_INFINITY;
        for (int n = 0; n < ownGy.length; n++) {
            if (structure.occupancy()[n] >= least) {
                lowGy = Math.min(lowGy, ownGy[n]);
                highGy = Math.max(highGy, ownGy[n]);
            }
        }
        rangeGy.accept(lowGy);
        rangeGy.accept(highGy);
        return rangeGy;
    }

    /**
     * Returns what the criterion measures, in its metric's unit. An upper limit on the dose to more volume than the
     * structure has is judged by the maximum, since the minimum would meet it however hot the rest is.
     */
    public double value(Criterion criterion) {
        return switch (criterion.metric()) {
            case DOSE_AT_PERCENT -> doseAtPercentGy(criterion.at());
            case DOSE_AT_CC -> !criterion.atLeast() && isAtMost(criterion.at()) ? maxGy() : doseAtCcGy(criterion.at());
            case MEAN -> meanGy;
            case MAX -> maxGy();
            case MIN -> minGy();
            case PERCENT_AT_DOSE -> percentAtDose(criterion.at());
            case CC_AT_DOSE -> ccAtDose(criterion.at());
            case GEUD -> equivalentUniformGy(criterion.at());
            case ISODOSE_RATIO, DOSE_BEYOND -> around().surroundings().value(criterion, volumeCc(), around().doseGy());
        };
    }

    /** Returns the dose that decides a criterion: its value, or for a limit on a volume the dose to just that volume. */
    @Internal
    public double decidingGy(Criterion criterion) {
        return switch (criterion.metric()) {
            case PERCENT_AT_DOSE -> doseAtPercentGy(criterion.limit());
            case CC_AT_DOSE -> doseAtPercentGy(100 * criterion.limit() / volumeCc());
            case ISODOSE_RATIO -> around().surroundings().isodoseGy(criterion, volumeCc(), around().doseGy());
            default -> value(criterion);
        };
    }

    private Around around() {
        if (around == null) {
            throw new IllegalStateException("conformity and fall-off need a target's histogram from StructureShapes");
        }
        return around;
    }

    /** Returns the generalised equivalent uniform dose (Niemierko): the mean of the doses to a power, under that root. */
    public double equivalentUniformGy(double exponent) {
        // Doses are taken as shares of the extreme that dominates, so that no power overflows.
        double unitGy = exponent > 0 ? maxGy : minGy;
        double sum = 0;
        for (int n = 0; n < ascendingGy.length && unitGy > 0; n++) {
            sum += (filledBefore[n + 1] - filledBefore[n]) * StrictMath.pow(ascendingGy[n] / unitGy, exponent);
        }
        return unitGy > 0 ? unitGy * StrictMath.pow(sum / filled(), 1 / exponent) : 0;
    }

    /** Says, as a sentence, when the criterion names more volume than the structure has. */
    public Optional<String> note(Criterion criterion) {
        String consequence;
        if (criterion.metric() == Criterion.Metric.DOSE_AT_CC && isAtMost(criterion.at())) {
            consequence = "is judged by its " + (criterion.atLeast() ? "minimum" : "maximum");
        } else if (criterion.metric() == Criterion.Metric.CC_AT_DOSE && volumeCc() < criterion.limit()) {
            consequence = "is " + (criterion.atLeast() ? "missed" : "met") + " by any dose";
        } else {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT, "The structure has only %.3g cc, so %s %s.", volumeCc(), criterion.text(), consequence));
    }

    public double volumeCc() {
        return filled() * voxelCc;
    }

    public double meanGy() {
        return meanGy;
    }

    /** Returns the dose of the coldest point; a voxel that is under half as full as the fullest does not count. */
    public double minGy() {
        return minGy;
    }

    /** Returns the dose of the hottest point, by the same rule. */
    public double maxGy() {
        return maxGy;
    }

    /**
     * Returns the least dose to the hottest share: the mean over one voxel's worth of the sorted doses. On a mask that is
     * the usual interpolated percentile, and a barely touched voxel barely moves it.
     */
    public double doseAtPercentGy(double percent) {
        if (percent <= 0 || percent >= 100) {
            return percent <= 0 ? maxGy() : minGy();
        }
        double from = (filled() - fullest) * (1 - percent / 100);
        double to = from + fullest;
        int first = firstIndex(n -> filledBefore[n + 1] > from);
        double excessGy = 0;
        for (int n = first + 1; n < ascendingGy.length && filledBefore[n] < to; n++) {
            excessGy += (Math.min(to, filledBefore[n + 1]) - filledBefore[n]) * (ascendingGy[n] - ascendingGy[first]);
        }
        return ascendingGy[first] + excessGy / fullest;
    }

    /** Returns the least dose to the hottest volume, which on a mask is rounded to whole voxels as OpenKBP does. */
    public double doseAtCcGy(double volumeCc) {
        double voxels = volumeCc / voxelCc;
        return doseAtPercentGy(100 * (isMask && voxels > 0 ? Math.max(1, Math.rint(voxels)) : voxels) / filled());
    }

    /** Returns the share that gets at least the dose. */
    public double percentAtDose(double doseGy) {
        return 100 * (filledAtDose(doseGy) / filled());
    }

    public double ccAtDose(double doseGy) {
        return filledAtDose(doseGy) * voxelCc;
    }

    /** Returns the curve: the per cent that gets at least 0, 1, 2 ... steps, up to the first step that nothing gets. */
    public double[] curvePercent(double stepGy) {
        return IntStream.rangeClosed(0, (int) (maxGy() / stepGy) + 1)
                .mapToDouble(n -> percentAtDose(n * stepGy))
                .toArray();
    }

    /** The slack keeps a structure of exactly that volume from falling on either side by rounding. */
    private boolean isAtMost(double limitCc) {
        return volumeCc() <= limitCc * (1 + 1e-4);
    }

    private double filled() {
        return filledBefore[ascendingGy.length];
    }

    private double filledAtDose(double doseGy) {
        // Doses are floats, so a voxel at 65.1 Gy must count as having 65.1 Gy.
        float levelGy = (float) doseGy;
        return filled() - filledBefore[firstIndex(n -> ascendingGy[n] >= levelGy)];
    }

    /** Bisects for the first dose that passes a test which all later ones pass too. */
    private int firstIndex(IntPredicate test) {
        int low = 0;
        int high = ascendingGy.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (test.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** Sorts each dose's bits with its share's in one long, digit by digit, since a plan sorts the whole patient in each round. */
    private static long[] ascending(float[] doseGy, float[] occupancy) {
        long[] keys = new long[doseGy.length];
        int[][] counts = new int[3][(1 << DIGIT_BITS) + 1];
        for (int n = 0; n < keys.length; n++) {
            int bits = Float.floatToIntBits(doseGy[n]);
            keys[n] = ((long) (bits < 0 ? ~bits : bits ^ Integer.MIN_VALUE) << 32)
                    | Integer.toUnsignedLong(Float.floatToRawIntBits(occupancy[n]));
            counts[0][digit(keys[n], 0) + 1]++;
            counts[1][digit(keys[n], 1) + 1]++;
            counts[2][digit(keys[n], 2) + 1]++;
        }
        long[] sorted = new long[keys.length];
        sortByDigit(keys, 0, counts[0], sorted);
        sortByDigit(sorted, 1, counts[1], keys);
        sortByDigit(keys, 2, counts[2], sorted);
        return sorted;
    }

    /** @param next for each digit, how many keys have the one before it; it is overwritten */
    private static void sortByDigit(long[] keys, int place, int[] next, long[] sorted) {
        for (int n = 1; n < next.length; n++) {
            next[n] += next[n - 1];
        }
        for (long key : keys) {
            sorted[next[digit(key, place)]++] = key;
        }
    }

    private static int digit(long key, int place) {
        return (int) (key >>> (32 + place * DIGIT_BITS)) & ((1 << DIGIT_BITS) - 1);
    }
}
