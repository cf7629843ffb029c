package org.beamwright.core.patient;

import java.util.Locale;
import org.beamwright.core.InputException;

/** A scanner's calibration from CT number to mass density: linear between its points, and level beyond them. */
public final class DensityTable {
    private static final double DENSEST = 25;

    /** Air, fat, water, muscle, cortical bone, and the line through the last two up to the top of the 12-bit scale. */
    private static final DensityTable BUILT_IN = new DensityTable(
            new double[] {-1000, -100, 0, 50, 1500, 3095}, new double[] {0, 0.93, 1, 1.05, 1.92, 2.877});

    private final double[] hounsfield;
    private final double[] density;

    /** Takes rising CT numbers in HU, and their densities in g/cm³. Refuses a table that no scanner could have. */
    public DensityTable(double[] hounsfield, double[] density) {
        if (hounsfield.length != density.length || hounsfield.length < 2) {
            throw new InputException("a density table needs at least two rows of CT number and density");
        }
        this.hounsfield = hounsfield.clone();
        this.density = density.clone();
        for (int n = 0; n < density.length; n++) {
            if (!(density[n] >= 0 && density[n] <= DENSEST)) {
                throw new InputException("the density at " + hounsfield[n] + " HU is " + density[n]
                        + "; give densities in g/cm3, from 0 to 25");
            }
            if (n > 0 && !(hounsfield[n] > hounsfield[n - 1] && density[n] >= density[n - 1])) {
                throw new InputException("the row for " + hounsfield[n]
                        + " HU repeats a CT number or has a lower density than the one before; mend or remove it");
            }
        }
        if (Math.abs(density(0) - 1) > 0.1 || density(-1000) > 0.1) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "the table gives water (0 HU) %.3f and air (-1000 HU) %.3f g/cm3; they must be within 0.1 of 1 and 0. Give CT numbers in HU, with no offset, from air upwards",
                    density(0),
                    density(-1000)));
        }
    }

    /** Returns a generic table, measured on no particular scanner. */
    public static DensityTable builtIn() {
        return BUILT_IN;
    }

    /** Returns the mass density in g/cm³. */
    public float density(double hounsfieldUnits) {
        return (float) interpolate(hounsfield, density, hounsfieldUnits);
    }

    /** Returns the lowest CT number that has the density, or the table's nearer end. */
    public double hounsfield(double massDensity) {
        return interpolate(density, hounsfield, massDensity);
    }

    private static double interpolate(double[] from, double[] to, double at) {
        if (at <= from[0]) {
            return to[0];
        }
        for (int n = 1; n < from.length; n++) {
            if (at <= from[n]) {
                return to[n - 1] + (to[n] - to[n - 1]) * (at - from[n - 1]) / (from[n] - from[n - 1]);
            }
        }
        return to[to.length - 1];
    }
}
