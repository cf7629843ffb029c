package org.beamwright.core.montecarlo;

import java.util.Locale;
import org.beamwright.core.Internal;
import org.beamwright.core.material.Material;

/** What a Monte Carlo dose is the energy per mass of. In soft tissue the two differ by about 1 %, and in bone by up to 7 %. */
public enum DoseTo {
    /** Water that has as many electrons as the voxel. This is also what the pencil beam computes. */
    WATER,
    /** The voxel's own tissue. */
    MEDIUM;

    /** Returns "water" or "medium". */
    public String text() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns this dose over the dose to water, in tissue of a density in g/cm³. */
    @Internal
    public double perDoseToWater(double density) {
        double atLeastAir = Math.max(Material.AIR_DENSITY, density);
        return this == WATER ? 1 : Material.electronDensity(atLeastAir) / atLeastAir;
    }
}
