package org.beamwright.core.montecarlo;

/** Starts histories. */
interface Emitter {
    enum Kind {
        PHOTON,
        ELECTRON
    }

    /** Sets every field of the particle. Its weight is the number of real particles, were this the only history. */
    Kind emit(Particle particle, Dice dice);

    /** Returns the energy of an electron from the head or the air: exponential with a mean of 1.5 MeV, up to 6 MeV. */
    static double contaminationMeV(Dice dice) {
        return 1.5 * dice.exponential() % 6;
    }
}
