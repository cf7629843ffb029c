package org.beamwright.core.montecarlo;

import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;

/** Some histories of a simulation, on the random stream that the seed and the index name. */
public record Batch(Simulation simulation, long seed, int index, long histories) implements Task<float[]> {
    @Override
    public float[] run(Workspace workspace) {
        return simulation.run(seed, index, histories);
    }
}
