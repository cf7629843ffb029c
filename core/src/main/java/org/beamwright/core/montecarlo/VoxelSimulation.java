package org.beamwright.core.montecarlo;

import java.util.List;
import org.beamwright.core.dose.LinacSource;
import org.beamwright.core.geometry.Grid;

/**
 * Beams on a grid of densities. It scores each voxel's dose in Gy: the energy left in it, over the mass of water that has
 * as many electrons.
 */
public record VoxelSimulation(Grid grid, float[] density, LinacSource source, List<Exposure> exposures)
        implements Simulation {
    public VoxelSimulation {
        exposures = List.copyOf(exposures);
    }

    @Override
    public float[] run(long seed, int batch, long histories) {
        Medium medium = new Medium(grid, density);
        Emitter emitter = new FieldEmitter(source, exposures, medium.cornerMm(), (x, y) -> 1);
        return Transport.run(medium, emitter, new VoxelTally(medium), new Dice(seed, batch), histories);
    }
}
