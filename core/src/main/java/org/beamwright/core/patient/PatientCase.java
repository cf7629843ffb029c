package org.beamwright.core.patient;

import java.util.List;
import java.util.Optional;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;

/**
 * One patient on the planning grid.
 *
 * @param density mass density of each voxel in g/cm³; 0 for the air around the patient
 */
public record PatientCase(Grid grid, float[] density, PatientPosition position, List<Structure> structures) {
    public PatientCase {
        if (density.length != grid.size()) {
            throw new IllegalArgumentException("each voxel needs a density");
        }
        structures = List.copyOf(structures);
    }

    public Optional<Structure> structure(String name) {
        return structures.stream().filter(s -> s.name().equals(name)).findFirst();
    }

    public PatientCase withStructures(List<Structure> others) {
        return new PatientCase(grid, density, position, others);
    }
}
