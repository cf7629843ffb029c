package org.beamwright.core.machine;

import java.util.List;

/**
 * A machine's leaves.
 *
 * @param layers one or two; a ray is open where every layer is
 * @param leastGapMm the narrowest that an open leaf pair may be
 */
public record Collimator(List<LeafLayer> layers, double leastGapMm) {
    public Collimator {
        layers = List.copyOf(layers);
        Machine.require(layers.size() == 1 || layers.size() == 2, "one or two layers of leaves");
        Machine.require(leastGapMm > 0 && leastGapMm <= 20, "a least leaf gap above 0 and up to 20 mm");
    }
}
