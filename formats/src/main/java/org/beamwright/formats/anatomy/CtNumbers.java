package org.beamwright.formats.anatomy;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.beamwright.formats.text.Decimals;

/** Counts a CT's pixels by what they would be in Hounsfield units, to catch numbers that are something else. */
final class CtNumbers {
    private static final String MEND = "; export the original CT, with its rescale slope and intercept";

    /** Noise alone gives a scan more values than this, and some of them below 0. */
    private static final int MANY_VALUES = 64;

    private static final double NOTABLE_SHARE = 0.03;
    private static final double TRACE_SHARE = 0.005;

    private final List<Tally> slices = new ArrayList<>();

    /** The counts of one slice. The values are those from 0 to 4095 that occur. */
    record Tally(double air, double water, double dense, double least, double most, BitSet values) {
        /** Returns the shares of the imaged pixels. */
        static Tally of(float[] hounsfield) {
            int air = 0;
            int water = 0;
            int dense = 0;
            int imaged = 0;
            float least = Float.POSITIVE_INFINITY;
            float most = Float.NEGATIVE_INFINITY;
            BitSet values = new BitSet();
            for (float value : hounsfield) {
                if (!Float.isNaN(value)) {
                    imaged++;
                    air += value > -1100 && value < -850 ? 1 : 0;
                    water += Math.abs(value) < 200 ? 1 : 0;
                    dense += value > 800 ? 1 : 0;
                    least = value < least ? value : least;
                    most = value > most ? value : most;
                    if (least >= 0) {
                        values.set((int) Math.min(value, 4095));
                    }
                }
            }
            double all = Math.max(1, imaged);
            // Padding round a circular image is 21 % of it. More than that stands for the air too.
            return new Tally(
                    imaged < 0.75 * hounsfield.length ? 1 - all / hounsfield.length : air / all,
                    water / all,
                    dense / all,
                    least,
                    most,
                    values);
        }

        /** Without its intercept, air reads as water and water as bone. */
        boolean looksShifted() {
            return air < TRACE_SHARE && dense > NOTABLE_SHARE;
        }
    }

    void add(Tally slice) {
        slices.add(slice);
    }

    /**
     * Refuses a CT that is not in Hounsfield units.
     *
     * @param bodyIsWater whether a drawn body holds much that is as dense as water, as does a phantom that fills the image
     */
    void check(CtSlices ct, boolean bodyIsWater) {
        Tally whole = whole();
        if (whole.looksShifted() && !bodyIsWater) {
            throw ct.refusal(
                    0,
                    "the CT's numbers are not Hounsfield units: it shows no air, and " + Math.round(100 * whole.dense)
                            + " % of it would be dense bone, as when the rescale intercept is lost" + MEND);
        }
        boolean squeezed =
                whole.most - whole.least > 0 && whole.most - whole.least < 30 && whole.least != Math.rint(whole.least);
        boolean windowed = whole.least == 0 && (whole.most == 1 || whole.most == 255);
        if (squeezed || windowed || (whole.least >= 0 && whole.values.cardinality() > MANY_VALUES)) {
            throw ct.refusal(
                    0,
                    "the CT's numbers are not Hounsfield units: they run from " + Decimals.significant(whole.least, 4)
                            + " to " + Decimals.significant(whole.most, 4)
                            + ", with no air near -1000, as in a normalised, windowed or MR image" + MEND);
        }
        boolean amidAir = slices.stream().anyMatch(slice -> slice.air > 0.1 && slice.water > NOTABLE_SHARE);
        for (int n = 0; amidAir && n < slices.size(); n++) {
            if (slices.get(n).looksShifted() && slices.get(n).water > 0.1) {
                throw ct.refusal(
                        n,
                        "the numbers of the slice at z = "
                                + Decimals.fixed(ct.planes().zMm()[n], 1)
                                + " mm are not Hounsfield units: it shows water where the others show air, as when its rescale intercept is lost"
                                + MEND);
            }
        }
    }

    private Tally whole() {
        BitSet values = new BitSet();
        slices.forEach(slice -> values.or(slice.values));
        return new Tally(
                over(Tally::air).getAverage(),
                over(Tally::water).getAverage(),
                over(Tally::dense).getAverage(),
                over(Tally::least).getMin(),
                over(Tally::most).getMax(),
                values);
    }

    private DoubleSummaryStatistics over(ToDoubleFunction<Tally> part) {
        return slices.stream().mapToDouble(part).summaryStatistics();
    }
}
