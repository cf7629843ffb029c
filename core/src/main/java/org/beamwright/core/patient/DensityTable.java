package org.beamwright.core.patient;

import java.util.Locale;
import java.util.OptionalDouble;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;

/** A scanner's calibration from CT number to mass density: linear between its points, and level beyond them. */
public final class DensityTable {
    private static final double DENSEST = 25;

    /** A 12-bit scan ends at the first or the second of these, by its intercept, and gives that number to all metal. */
    private static final double SATURATED_HU = 3071;

    private static final double TOP_OF_12_BITS_HU = 3095;

    /** Air, fat, water, muscle, cortical bone, and the line through the last two up to the top of the 12-bit scale. */
    private static final DensityTable BUILT_IN = new DensityTable(
            new double[] {-1000, -100, 0, 50, 1500, 3095}, new double[] {0, 0.93, 1, 1.05, 1.92, 2.877});

    private final double[] hounsfield;
    private final double[] density;
    private final OptionalDouble metalDensity;
    private final double metalHu;

    /** Takes rising CT numbers in HU, and their densities in g/cm³. Refuses a table that no scanner could have. */
    public DensityTable(double[] hounsfield, double[] density) {
        this(hounsfield, density, OptionalDouble.empty());
    }

    private DensityTable(double[] hounsfield, double[] density, OptionalDouble metalDensity) {
        if (hounsfield.length != density.length || hounsfield.length < 2) {
            throw new InputException("a density table needs at least two rows of CT number and density");
        }
        this.hounsfield = hounsfield.clone();
        this.density = density.clone();
        this.metalDensity = metalDensity;
        metalHu = lastHu() > TOP_OF_12_BITS_HU ? Math.nextUp(lastHu()) : SATURATED_HU;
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

    /** Returns the table with this density, in g/cm³, for the CT numbers of metal: saturated ones, and those past a longer table. */
    public DensityTable withMetal(double massDensity) {
        if (!(massDensity >= 0 && massDensity <= DENSEST)) {
            throw new InputException("--metal-density must be from 0 to 25 g/cm3, not " + massDensity);
        }
        return new DensityTable(hounsfield, density, OptionalDouble.of(massDensity));
    }

    /** Returns the mass density in g/cm³. */
    public float density(double hounsfieldUnits) {
        return (float)
                (hounsfieldUnits >= metalHu && metalDensity.isPresent()
                        ? metalDensity.getAsDouble()
                        : interpolate(hounsfield, density, hounsfieldUnits));
    }

    /** Returns whether the CT number is saturated or past the last row, so that the rows do not give its density. */
    public boolean isPastEnd(double hounsfieldUnits) {
        return hounsfieldUnits >= metalHu || (metalDensity.isEmpty() && hounsfieldUnits > lastHu());
    }

    /** Tells the user what became of a volume of such CT numbers. */
    @Internal
    public String describePastEnd(double volumeCc) {
        String volume = String.format(Locale.ROOT, volumeCc < 1 ? "%.3f cc" : "%.1f cc", volumeCc);
        return metalDensity.isPresent()
                ? String.format(
                        Locale.ROOT,
                        "Applied %.2f g/cm3 to the %s of metal, from %.0f HU up",
                        metalDensity.getAsDouble(),
                        volume,
                        metalHu)
                : String.format(
                        Locale.ROOT,
                        "%s of the CT is saturated or past the end of the density table (from %.0f HU up) and is taken as %.2f g/cm3; if it is metal, set its density with --metal-density D or --override ROI=D",
                        volume,
                        Math.min(metalHu, lastHu()),
                        density[density.length - 1]);
    }

    private double lastHu() {
        return hounsfield[hounsfield.length - 1];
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
