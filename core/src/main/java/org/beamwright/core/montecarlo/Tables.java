package org.beamwright.core.montecarlo;

import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.beamwright.core.dose.LinacSource;
import org.beamwright.core.material.Interactions;
import org.beamwright.core.material.Material;

/** The interactions of every material, on a ladder of energies that is indexed by a number's leading bits. */
final class Tables {
    private static final int BITS = 7;
    private static final double LOWEST_MEV = 0x1p-7;
    private static final int FIRST = (int) (Double.doubleToRawLongBits(LOWEST_MEV) >>> (52 - BITS));
    private static final List<Material> ALL = List.of(Material.values());
    static final int MATERIALS = ALL.size();
    static final int RUNGS = rung(LinacSource.HIGHEST_MEV) + 1;

    /** Softer bremsstrahlung is not made; it would carry a few parts in ten thousand of an electron's energy. */
    static final double SOFTEST_BREMSSTRAHLUNG_MEV = 0.02;

    /** The share of the mean cosine's decay that wide deflections take. It gives screened Rutherford scattering's second moment. */
    private static final double WIDE_SHARE = 0.13;

    /** Per mm at unit density. */
    static final float[] ATTENUATION = table((m, e) -> Interactions.attenuation(m, e) / 10);

    /** The shares of interactions, summed in this order. What is left is coherent. */
    static final float[] UP_TO_COMPTON = table((m, e) -> Interactions.compton(m, e) / Interactions.attenuation(m, e));

    static final float[] UP_TO_PHOTOELECTRIC = table(
            (m, e) -> (Interactions.compton(m, e) + Interactions.photoelectric(m, e)) / Interactions.attenuation(m, e));
    static final float[] UP_TO_PAIR = table((m, e) -> 1 - Interactions.coherent(m, e) / Interactions.attenuation(m, e));

    /** In MeV per mm at unit density. */
    static final float[] STOPPING = table((m, e) -> Interactions.collisionStopping(m, e) / 10);

    /** The inverse of the concentration of the von Mises-Fisher distribution that a step's deflection follows. */
    static final float[] SPREAD = table((m, e) -> 1 / concentration(m, e));

    /** The chance that a step's deflection is instead in any direction, which stands for single scattering at large angles. */
    static final float[] WIDE = table((m, e) -> -StrictMath.expm1(-WIDE_SHARE * decay(m, e)));

    /** The share of the exponential distribution that lies within half a turn. */
    static final float[] SPREAD_SHARE = share();

    /** The chance that a step proposes a photon from the spectrum 1/k, to be kept with the chance 1 - k/E. */
    static final float[] BREMSSTRAHLUNG = table((m, e) -> {
        double meanMeV = e - stepMeV(e) / 2;
        return e <= Electrons.CUTOFF_MEV
                ? 0
                : 2
                        * stepMeV(e)
                        / meanMeV
                        * StrictMath.log(meanMeV / SOFTEST_BREMSSTRAHLUNG_MEV)
                        * Interactions.radiativeStopping(m, meanMeV)
                        / Interactions.collisionStopping(m, meanMeV);
    });

    private Tables() {}

    static int rung(double energyMeV) {
        return Math.max(0, (int) (Double.doubleToRawLongBits(energyMeV) >>> (52 - BITS)) - FIRST);
    }

    static Material material(int column) {
        return ALL.get(column);
    }

    static double middleMeV(int rung) {
        return Double.longBitsToDouble((2L * (rung + FIRST) + 1) << (51 - BITS));
    }

    /** Returns where an energy's entries begin; a material's ordinal is added to it. */
    static int row(double energyMeV) {
        return rung(energyMeV) * MATERIALS;
    }

    /** Returns the energy that an electron loses between two deflections. */
    static double stepMeV(double energyMeV) {
        return 0.1 + 0.2 * energyMeV;
    }

    /** Returns minus the logarithm of the exact mean cosine after a step (Goudsmit and Saunderson's first moment). */
    private static double decay(Material material, double energyMeV) {
        if (energyMeV <= Electrons.CUTOFF_MEV) {
            return 1;
        }
        double decay = 0;
        for (double part : new double[] {0.2113, 0.7887}) {
            double atMeV = energyMeV - part * stepMeV(energyMeV);
            decay += stepMeV(energyMeV)
                    / 2
                    * Interactions.transport(material, atMeV)
                    / Interactions.collisionStopping(material, atMeV);
        }
        return decay;
    }

    /** With the wide deflections, this matches that mean cosine. */
    private static double concentration(Material material, double energyMeV) {
        double meanCosine = StrictMath.exp((WIDE_SHARE - 1) * decay(material, energyMeV));
        double kappa = meanCosine * (3 - meanCosine * meanCosine) / (1 - meanCosine * meanCosine);
        for (int round = 0; round < 4; round++) {
            double coth = 1 / StrictMath.tanh(kappa);
            kappa -= (coth - 1 / kappa - meanCosine) / (1 - coth * coth + 1 / (kappa * kappa));
        }
        return kappa;
    }

    private static float[] share() {
        float[] share = new float[SPREAD.length];
        for (int n = 0; n < share.length; n++) {
            share[n] = (float) -StrictMath.expm1(-2 / SPREAD[n]);
        }
        return share;
    }

    static float[] table(ToDoubleBiFunction<Material, Double> quantity) {
        float[] table = new float[RUNGS * MATERIALS];
        for (int n = 0; n < table.length; n++) {
            table[n] = (float) quantity.applyAsDouble(ALL.get(n % MATERIALS), middleMeV(n / MATERIALS));
        }
        return table;
    }
}
