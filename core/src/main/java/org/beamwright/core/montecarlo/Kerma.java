package org.beamwright.core.montecarlo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.beamwright.core.material.Interactions;

/** The energy that photons leave through their electrons, by the same cross sections that {@link Transport} draws from. */
final class Kerma {
    private static final double MASS_MEV = Interactions.ELECTRON_MEV;
    private static final int COMPTON_NODES = 24;
    private static final int PAIR_NODES = 4;

    /** In MeV per mm at unit density. */
    static final float[] RADIATIVE_STOPPING =
            Tables.table((material, energyMeV) -> Interactions.radiativeStopping(material, energyMeV) / 10);

    /** The share of an electron's energy that it radiates while it slows down, laid out as the {@link Tables} are. */
    static final float[] RADIATED = radiated();

    /** Collision kerma over energy fluence, per mm at unit density. */
    static final float[] ABSORPTION =
            Tables.table((material, energyMeV) -> secondaries(Medium.column(material), energyMeV).stream()
                            .mapToDouble(Secondary::leftMeVPerMm)
                            .sum()
                    / energyMeV);

    /**
     * Electrons of one kind that a photon sets moving.
     *
     * @param cosine of their angle to the photon
     * @param leftMeVPerMm what they leave in collisions, for each mm that the photon goes at unit density
     */
    record Secondary(double energyMeV, double cosine, double leftMeVPerMm) {}

    private Kerma() {}

    /** Returns a quadrature over all the electrons of a photon. */
    static List<Secondary> secondaries(int material, double photonMeV) {
        int entry = Tables.row(photonMeV) + material;
        double perMm = Tables.ATTENUATION[entry];
        List<Secondary> all = new ArrayList<>();
        double least = Compton.leastKept(photonMeV);
        // Nodes that are even in the root follow the distribution's peak at its hard end.
        double[] kept = new double[COMPTON_NODES];
        double[] chance = new double[COMPTON_NODES];
        for (int n = 0; n < COMPTON_NODES; n++) {
            double root = Math.sqrt(least) + (1 - Math.sqrt(least)) * (n + 0.5) / COMPTON_NODES;
            kept[n] = root * root;
            chance[n] = Compton.density(photonMeV, kept[n]) * root;
        }
        double comptonPerMm =
                perMm * Tables.UP_TO_COMPTON[entry] / Arrays.stream(chance).sum();
        for (int n = 0; n < COMPTON_NODES; n++) {
            all.add(secondary(
                    material,
                    photonMeV * (1 - kept[n]),
                    Compton.electronCosine(photonMeV, kept[n]),
                    comptonPerMm * chance[n]));
        }
        all.add(secondary(
                material, photonMeV, 1, perMm * (Tables.UP_TO_PHOTOELECTRIC[entry] - Tables.UP_TO_COMPTON[entry])));
        double pairPerMm = perMm * (Tables.UP_TO_PAIR[entry] - Tables.UP_TO_PHOTOELECTRIC[entry]);
        for (int n = 0; n < PAIR_NODES && photonMeV > 2 * MASS_MEV; n++) {
            double energyMeV = (photonMeV - 2 * MASS_MEV) * (n + 0.5) / PAIR_NODES;
            all.add(secondary(
                    material, energyMeV, Transport.pairCosine(energyMeV), Math.max(0, 2 * pairPerMm / PAIR_NODES)));
        }
        return all;
    }

    private static Secondary secondary(int material, double energyMeV, double cosine, double perMm) {
        return new Secondary(energyMeV, cosine, perMm * energyMeV * (1 - RADIATED[Tables.row(energyMeV) + material]));
    }

    private static float[] radiated() {

        float[] shares = new float[RADIATIVE_STOPPING.length];
        double[] sumMeV = new double[Tables.MATERIALS];
        for (int entry = Tables.MATERIALS; entry < shares.length; entry++) {
            int rung = entry / Tables.MATERIALS;
            double stepMeV = Tables.middleMeV(rung) - Tables.middleMeV(rung - 1);
            sumMeV[entry % Tables.MATERIALS] +=
                    stepMeV * RADIATIVE_STOPPING[entry] / (RADIATIVE_STOPPING[entry] + Tables.STOPPING[entry]);
            shares[entry] = (float) (sumMeV[entry % Tables.MATERIALS] / Tables.middleMeV(rung));
        }
        return shares;
    }
}
