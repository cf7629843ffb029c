package org.beamwright.core.montecarlo;

/** Hears where energy is left. */
interface Tally {
    /** The position is from the corner of the medium, and the energy is already weighted. */
    void add(int voxel, double xMm, double yMm, double energyMeV);

    /** Returns the scores, for the mean history. */
    float[] scores(long histories);
}
