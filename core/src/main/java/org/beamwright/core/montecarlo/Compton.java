package org.beamwright.core.montecarlo;

import org.beamwright.core.material.Interactions;

/** Klein and Nishina's distribution of ε, the share of its energy that a scattered photon keeps. */
final class Compton {
    private static final double MASS_MEV = Interactions.ELECTRON_MEV;

    private Compton() {}

    /** Draws by rejection from the density 1/√ε. */
    static double drawKept(double energyMeV, Dice dice) {
        double k = energyMeV * (1 / MASS_MEV);
        double least = leastKept(energyMeV);
        double leastRoot = Math.sqrt(least);
        // The distribution times √ε is highest at one of its ends.
        double ceiling = Math.max(2, (least + 1 + 2 * k) * leastRoot);
        double root;
        do {
            root = leastRoot + dice.uniform() * (1 - leastRoot);
        } while (dice.uniform() * ceiling > density(energyMeV, root * root) * root);
        return root * root;
    }

    static double leastKept(double energyMeV) {
        return 1 / (1 + 2 * (energyMeV * (1 / MASS_MEV)));
    }

    /** Up to a factor. */
    static double density(double energyMeV, double kept) {
        double versine = versine(energyMeV, kept);
        return kept + 1 / kept - versine * (2 - versine);
    }

    /** Returns one less the cosine of the photon's angle. */
    static double versine(double energyMeV, double kept) {
        return (1 / kept - 1) * (1 / (energyMeV * (1 / MASS_MEV)));
    }

    /** Returns the cosine of the angle at which the electron leaves, from the balance of momentum. */
    static double electronCosine(double energyMeV, double kept) {
        double cosine = 1 - versine(energyMeV, kept);
        return (1 - kept * cosine) / Math.sqrt(1 + kept * kept - 2 * kept * cosine);
    }
}
