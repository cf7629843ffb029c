package org.beamwright.core.montecarlo;

import java.util.ArrayList;
import java.util.List;

/** The photons of a history that wait their turn, and the energy that has left the medium. */
final class Bank {
    private final List<Particle> photons = new ArrayList<>();
    private int waiting;
    private double escapedMeV;

    /** Returns a waiting copy, for the caller to change. */
    Particle push(Particle parent) {
        if (waiting == photons.size()) {
            photons.add(new Particle());
        }
        Particle photon = photons.get(waiting++);
        photon.copy(parent);
        return photon;
    }

    boolean pop(Particle into) {
        if (waiting == 0) {
            return false;
        }
        into.copy(photons.get(--waiting));
        return true;
    }

    void escape(Particle particle, double energyMeV) {
        escapedMeV += energyMeV * particle.weight;
    }

    double escapedMeV() {
        return escapedMeV;
    }
}
