package org.beamwright.core.material;

import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import org.beamwright.core.Internal;

/** A tissue's composition (the ICRU's tissues of 1986, and dry air). Its density is the voxel's. */
public enum Material {
    AIR(85.7, 0, 0.000124, 0.755267, 0.231781, 0, 0.012827),
    LUNG(75.2, 0.103, 0.105, 0.031, 0.749, 0.010, 0.002),
    ADIPOSE(64.8, 0.114, 0.598, 0.007, 0.278, 0.003, 0),
    WATER(75, 0.111894, 0, 0, 0.888106, 0, 0),
    MUSCLE(74.6, 0.102, 0.143, 0.034, 0.710, 0.007, 0.004),
    BONE(112, 0.034, 0.155, 0.042, 0.435, 0.109, 0.225);

    public static final double AIR_DENSITY = 0.001205;

    private final double excitationEv;

    @SuppressWarnings("ImmutableEnumChecker") // It never leaves this class.
    private final double[] weights;

    private final double electronMolesPerGram;

    /** The weights are in the order of {@link Elements}. */
    Material(double excitationEv, double... weights) {
        this.excitationEv = excitationEv;
        this.weights = weights;
        electronMolesPerGram = Elements.sum(weights, z -> z);
    }

    /** Returns the tissue that a density in g/cm³ most likely is. */
    public static Material ofDensity(double density) {
        if (density < 0.05) {
            return AIR;
        }
        if (density < 0.85) {
            return LUNG;
        }
        if (density < 0.98) {
            return ADIPOSE;
        }
        if (density < 1.02) {
            return WATER;
        }
        return density < 1.25 ? MUSCLE : BONE;
    }

    /**
     * Returns the density of the water that has as many electrons as tissue of this density. Between the densities at which
     * each tissue is pure, a voxel is a mixture of two, so the result rises with no step.
     */
    public static double electronDensity(double density) {
        int above = 1;
        while (above < Pure.DENSITIES.length - 1 && Pure.DENSITIES[above] < density) {
            above++;
        }
        double share = (density - Pure.DENSITIES[above - 1]) / (Pure.DENSITIES[above] - Pure.DENSITIES[above - 1]);
        double lighter = Pure.TISSUES[above - 1].electronsOverWater();
        return density
                * (lighter + Math.max(0, Math.min(1, share)) * (Pure.TISSUES[above].electronsOverWater() - lighter));
    }

    /** Densities in g/cm³, and the tissue that is pure at each. */
    private static final class Pure {
        static final double[] DENSITIES = {AIR_DENSITY, 0.05, 0.5, 0.95, 1, 1.05, 1.85};
        static final Material[] TISSUES = {AIR, LUNG, LUNG, ADIPOSE, WATER, MUSCLE, BONE};
    }

    /** Returns its electrons in a gram over those of water. */
    @Internal
    public double electronsOverWater() {
        return electronMolesPerGram / WATER.electronMolesPerGram;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    double excitationEv() {
        return excitationEv;
    }

    double electronMolesPerGram() {
        return electronMolesPerGram;
    }

    /** Sums a quantity of each atom, given its atomic number, over the moles of atoms in a gram. */
    double perGram(IntToDoubleFunction ofAtom) {
        return Elements.sum(weights, ofAtom);
    }
}
