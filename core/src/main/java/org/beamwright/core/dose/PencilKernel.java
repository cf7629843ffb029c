package org.beamwright.core.dose;

import java.util.List;

/**
 * The dose in water around one ray of the beam, as a sum of Gaussians. Over a rectangle each becomes a pair of error
 * functions along each axis.
 *
 * @param depthStepMm the components' tables hold depths of 0, 1, 2, ... times this
 * @param blurMm the standard deviation of the source and the leaf tips, in the isocentre plane
 * @param radiusStepMm the off-axis table holds radii in the isocentre plane of 0, 1, 2, ... times this
 * @param offAxis the fluence of an open field relative to that on the axis; the last entry holds further out
 */
public record PencilKernel(
        double depthStepMm, List<Component> components, double blurMm, double radiusStepMm, double[] offAxis) {
    /**
     * One Gaussian.
     *
     * @param electrons whether it spreads by electrons, whose range the nearby density sets, or by scattered photons
     * @param gyPerMu by depth, its dose at the source-axis distance in an unbounded field
     * @param sigmaMm by depth, its standard deviation in water
     */
    public record Component(boolean electrons, double[] gyPerMu, double[] sigmaMm) {}

    public PencilKernel {
        components = List.copyOf(components);
    }

    /** Beyond the table the dose goes on falling as it did over the last step. */
    double gyPerMu(int component, double depthMm) {
        double[] table = components.get(component).gyPerMu();
        int last = table.length - 1;
        double place = depthMm / depthStepMm;
        if (place <= last || !(table[last - 1] > 0)) {
            return interpolate(table, place);
        }
        return table[last] * StrictMath.pow(Math.min(1, table[last] / table[last - 1]), place - last);
    }

    double sigmaMm(int component, double depthMm) {
        return interpolate(components.get(component).sigmaMm(), depthMm / depthStepMm);
    }

    double offAxisAt(double radiusMm) {
        return interpolate(offAxis, radiusMm / radiusStepMm);
    }

    private static double interpolate(double[] table, double place) {
        int below = (int) place;
        return below >= table.length - 1
                ? table[table.length - 1]
                : table[below] + (place - below) * (table[below + 1] - table[below]);
    }
}
