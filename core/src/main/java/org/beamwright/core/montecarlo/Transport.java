package org.beamwright.core.montecarlo;

import org.beamwright.core.material.Interactions;

/** Follows whole histories: each photon, and every electron that it sets moving. */
final class Transport {
    private static final double MASS_MEV = Interactions.ELECTRON_MEV;

    /** A photon below this travels 2 mm in water, and is absorbed on the spot. */
    static final double CUTOFF_MEV = 0.01;

    /** The photon energy at which a tissue atom's form factor has halved at a right angle, roughly. */
    private static final double FORM_FACTOR_MEV = 0.006;

    private final Medium medium;
    private final Tally tally;
    private final Dice dice;
    private final Bank bank = new Bank();
    private final Electrons electrons;
    private final Particle electron = new Particle();

    Transport(Medium medium, Tally tally, Dice dice) {
        this.medium = medium;
        this.tally = tally;
        this.dice = dice;
        electrons = new Electrons(medium, tally, dice, bank);
    }

    static float[] run(Medium medium, Emitter emitter, Tally tally, Dice dice, long histories) {
        Transport transport = new Transport(medium, tally, dice);
        Particle particle = new Particle();
        for (long history = 0; history < histories; history++) {
            transport.history(particle, emitter.emit(particle, dice));
        }
        return tally.scores(histories);
    }

    void history(Particle particle, Emitter.Kind kind) {
        if (!medium.enter(particle)) {
            bank.escape(particle, particle.energyMeV);
            return;
        }
        if (kind == Emitter.Kind.ELECTRON) {
            electrons.follow(particle);
        } else {
            bank.push(particle);
        }
        while (bank.pop(particle)) {
            int voxel;
            do {
                voxel = fly(particle);
            } while (voxel >= 0 && interact(particle, voxel));
        }
    }

    double escapedMeV() {
        return bank.escapedMeV();
    }

    /** Moves a photon to its next interaction and returns the voxel, or -1 if it leaves. */
    int fly(Particle photon) {
        int voxel = medium.fly(photon, dice);
        if (voxel < 0) {
            bank.escape(photon, photon.energyMeV);
        }
        return voxel;
    }

    /** Tells whether the photon goes on. */
    boolean interact(Particle photon, int voxel) {
        int entry = Tables.row(photon.energyMeV) + medium.material[voxel];
        double choice = dice.uniform();
        if (choice < Tables.UP_TO_COMPTON[entry] && photon.energyMeV > CUTOFF_MEV) {
            compton(photon, voxel);
            return true;
        }
        if (choice < Tables.UP_TO_PHOTOELECTRIC[entry] || photon.energyMeV <= CUTOFF_MEV) {
            electrons.follow(photon);
            return false;
        }
        if (choice < Tables.UP_TO_PAIR[entry] && photon.energyMeV > 2 * MASS_MEV) {
            pair(photon);
            return false;
        }
        coherent(photon, dice);
        return true;
    }

    private void compton(Particle photon, int voxel) {
        double kept = Compton.drawKept(photon.energyMeV, dice);
        double versine = Compton.versine(photon.energyMeV, kept);
        double givenMeV = photon.energyMeV * (1 - kept);
        int azimuth = dice.azimuth();
        if (electrons.stays(givenMeV, voxel)) {
            tally.add(voxel, photon.x, photon.y, givenMeV * photon.weight);
            photon.turn(1 - versine, azimuth);
        } else {
            electron.copy(photon);
            photon.turn(1 - versine, azimuth);
            electron.aim(electron.u - kept * photon.u, electron.v - kept * photon.v, electron.w - kept * photon.w);
            electron.energyMeV = givenMeV;
            electrons.follow(electron);
        }
        photon.energyMeV *= kept;
    }

    /** The two share the energy evenly at random, and the positron annihilates at rest. */
    private void pair(Particle photon) {
        double kineticMeV = photon.energyMeV - 2 * MASS_MEV;
        double firstMeV = kineticMeV * dice.uniform();
        launch(photon, firstMeV);
        if (!launch(photon, kineticMeV - firstMeV)) {
            bank.escape(photon, 2 * MASS_MEV);
            return;
        }
        electron.energyMeV = MASS_MEV;
        electron.turn(2 * dice.uniform() - 1, dice.azimuth());
        bank.push(electron);
        bank.push(electron).aim(-electron.u, -electron.v, -electron.w);
    }

    private boolean launch(Particle photon, double kineticMeV) {
        electron.copy(photon);
        electron.energyMeV = kineticMeV;
        electron.turn(pairCosine(kineticMeV), dice.azimuth());
        return electrons.follow(electron);
    }

    /** One of a pair leaves at the typical angle, whose cosine is its speed. */
    static double pairCosine(double kineticMeV) {
        return Math.sqrt(kineticMeV * (kineticMeV + 2 * MASS_MEV)) / (kineticMeV + MASS_MEV);
    }

    /** Deflects by a screened form factor. It moves no energy and is rare above 100 keV, so one shape serves every tissue. */
    static void coherent(Particle photon, Dice dice) {
        double ratio = FORM_FACTOR_MEV / photon.energyMeV;
        double screening = ratio * ratio;
        double draw = dice.uniform();
        photon.turn(1 - 2 * screening * draw / (1 + screening - draw), dice.azimuth());
    }
}
