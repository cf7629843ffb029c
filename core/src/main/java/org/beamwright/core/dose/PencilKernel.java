package org.beamwright.core.dose;

import java.util.Arrays;
import java.util.List;
import org.beamwright.core.Internal;

/**
 * The dose in water around one ray of the beam, as a sum of Gaussians. Over a rectangle each becomes a pair of error
 * functions along each axis.
 *
 * @param depthStepMm the components' tables hold depths of 0, 1, 2, ... times this
 */
public record PencilKernel(double depthStepMm, List<Component> components, OffAxis offAxis) {
    /** What carries a component's dose sideways, and so which density scales its width. */
    public enum Spread {
        /** Scaled by the density just upstream. */
        ELECTRONS,
        /** Scaled by the mean density along the ray. */
        PHOTONS,
        /** Spread before it reaches the patient. Its width is in the isocentre plane, and no density scales it. */
        HEAD,
        /** The same, but so wide that it has the strength of the rays that it left, and not of the one that it joins. */
        WIDE_HEAD,
        /** Scaled as {@link #PHOTONS} are, but from so near that a thin patient lacks none of it. */
        NEAR_PHOTONS
    }

    /**
     * One Gaussian.
     *
     * @param gyPerMu by depth, its dose at the source-axis distance in an unbounded field
     * @param sigmaMm by depth, its standard deviation in water; the last entry holds deeper down
     */
    public record Component(Spread spread, double[] gyPerMu, double[] sigmaMm) {
        public Component {
            Limits.require(
                    gyPerMu.length >= 2 && sigmaMm.length >= 1, "doses at two depths and a width for each component");
            Limits.within(gyPerMu, 0, 1, "doses in Gy per MU");
            Limits.within(sigmaMm, 0.001, 10_000, "kernel widths in mm");
        }

        /** Takes a depth in steps of the table. Beyond the table, the dose goes on falling as it did at its end. */
        double gyPerMuAt(double place) {
            int last = gyPerMu.length - 1;
            int steps = Math.min(last, TAIL_STEPS);
            if (place <= last || !(gyPerMu[last - steps] > 0)) {
                return OffAxis.interpolate(gyPerMu, place);
            }
            return gyPerMu[last]
                    * StrictMath.pow(Math.min(1, gyPerMu[last] / gyPerMu[last - steps]), (place - last) / steps);
        }

        /** Tells whether the dose comes from far from the ray, given the step of the tables. */
        @Internal
        public boolean distant(double depthStepMm) {
            return spread == Spread.WIDE_HEAD
                    || spread == Spread.NEAR_PHOTONS
                    || (spread == Spread.PHOTONS && OffAxis.interpolate(sigmaMm, 100 / depthStepMm) > 20);
        }
    }

    /** So much of a table's end sets the slope beyond it. */
    private static final int TAIL_STEPS = 20;

    public PencilKernel {
        components = List.copyOf(components);
        Limits.within(depthStepMm, 0.1, 20, "a depth step in mm");
        Limits.require(!components.isEmpty() && components.size() <= 12, "1 to 12 kernel components");
        int depths = components.get(0).gyPerMu().length;
        Limits.require(
                components.stream().allMatch(c -> c.gyPerMu().length == depths),
                "every component's doses at the same depths");
        Limits.require(
                components.stream()
                                .flatMapToDouble(c -> Arrays.stream(c.gyPerMu()))
                                .sum()
                        > 0,
                "some dose");
    }

    /** Tells whether a component's dose comes from photons that interacted or set out far from the point, and so at other radii. */
    boolean distant(int component) {
        return components.get(component).distant(depthStepMm);
    }
}
