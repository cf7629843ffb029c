package org.beamwright.core.montecarlo;

/** What is irradiated, by what, and what is scored. */
public sealed interface Simulation permits VoxelSimulation, TankSimulation, PencilSimulation {
    /** Returns one batch's estimate of every score. It depends on the arguments alone. */
    float[] run(long seed, int batch, long histories);
}
