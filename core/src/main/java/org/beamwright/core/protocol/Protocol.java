package org.beamwright.core.protocol;

import java.util.List;
import java.util.Optional;

/**
 * A treatment protocol.
 *
 * @param structures in order of ownership: a voxel's penalties are those of the first structure that holds it
 * @param smoothness the weight of the mean squared step between neighbouring beamlets, in Gy²; 0 for none
 */
public record Protocol(
        String name,
        int fractions,
        List<StructureGoals> structures,
        double smoothness,
        Optional<SpatialCoefficients> spatial) {
    public Protocol {
        structures = List.copyOf(structures);
    }

    public List<StructureGoals> targets() {
        return structures.stream().filter(s -> s.role() == Role.TARGET).toList();
    }

    public Protocol withStructures(List<StructureGoals> others) {
        return new Protocol(name, fractions, others, smoothness, spatial);
    }
}
