package org.beamwright.cli.physics;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.beamwright.core.InputException;
import org.beamwright.core.material.Material;
import org.beamwright.core.montecarlo.Tank;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** Reads a slab as MATERIAL:MM, where the material is a tissue's name or a density. */
final class SlabText {
    private static final Map<String, Double> DENSITIES = new TreeMap<>(Map.of(
            "air", Material.AIR_DENSITY, "lung", 0.3, "adipose", 0.95, "water", 1.0, "muscle", 1.04, "bone", 1.92));

    private SlabText() {}

    static Tank.Slab parse(String text) {
        String[] parts = text.strip().split("\\s*:\\s*", -1);
        double thicknessMm = parts.length == 2 ? Decimals.parse(parts[1]) : Double.NaN;
        if (thicknessMm != (int) thicknessMm) {
            throw new InputException("--slabs: " + Words.quote(text)
                    + " must be a material and its whole millimetres, such as lung:100");
        }
        double density = DENSITIES.getOrDefault(parts[0].toLowerCase(Locale.ROOT), Decimals.parse(parts[0]));
        if (Double.isNaN(density)) {
            throw new InputException("--slabs: " + Words.quote(parts[0]) + " is no material or density; "
                    + Words.suggest(parts[0], DENSITIES.keySet()));
        }
        return new Tank.Slab(density, (int) thicknessMm);
    }
}
