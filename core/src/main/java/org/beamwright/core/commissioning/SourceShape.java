package org.beamwright.core.commissioning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.core.dose.LinacSource;
import org.beamwright.core.fit.Curves;
import org.beamwright.core.material.Interactions;
import org.beamwright.core.material.Material;

/**
 * A flattened 6 MV source as a few numbers. Each counts standard deviations from what is typical of such linacs, so that
 * whatever the measurements leave open stays typical.
 */
final class SourceShape {
    static final double RADIUS_STEP_MM = 10;
    static final int RADII = 21;

    /** The energy fluence is free at these radii, and level beyond the last. */
    private static final double[] HORNS_MM = {0, 10, 20, 30, 50, 70, 100, 130, 160};

    private static final int FIRST_HORN = 8;
    static final int PARAMETERS = FIRST_HORN + HORNS_MM.length - 1;

    /** The depth over which a beam's attenuation is compared: about its half-value layer, in g/cm². */
    private static final double HALF_VALUE = 15;

    private static final double[] EDGES_MEV = RayKernels.energyEdgesMeV();
    private static final double[] ATTENUATION = IntStream.range(0, RayKernels.BINS)
            .mapToDouble(bin -> Interactions.attenuation(Material.WATER, (EDGES_MEV[bin] + EDGES_MEV[bin + 1]) / 2))
            .toArray();

    private final double[] deviations;

    SourceShape(double[] deviations) {
        this.deviations = deviations;
    }

    /** The energy of the electrons that strike the target. */
    double topMeV() {
        return Math.min(EDGES_MEV[RayKernels.BINS], typical(0, 6.3, 0.1));
    }

    /** The water, in g/cm², that hardens the spectrum as the target and the filter do on the axis. */
    double filtration() {
        return Math.min(200, typical(1, 22, 0.5));
    }

    /** Returns the source whose energy fluence on the axis is given in MeV per mm² and MU. */
    LinacSource source(double energyFluence) {
        double[] logHorns = new double[HORNS_MM.length];
        for (int n = 1; n < logHorns.length; n++) {
            logHorns[n] = logHorns[n - 1] + hornSlope(n) * (HORNS_MM[n] - HORNS_MM[n - 1]);
        }
        List<double[]> photons = IntStream.range(0, RADII)
                .mapToObj(n -> photons(
                        n * RADIUS_STEP_MM,
                        energyFluence * StrictMath.exp(Curves.at(HORNS_MM, logHorns, n * RADIUS_STEP_MM))))
                .toList();
        // The filter and the primary collimator, then the jaws and the air: the output in air grows by 7 % from a 30 to
        // a 400 mm field.
        List<LinacSource.Halo> headScatter = List.of(
                new LinacSource.Halo(Math.min(0.25, typical(4, 0.05, 0.08)), 22),
                new LinacSource.Halo(Math.min(0.25, typical(5, 0.04, 0.08)), 80));
        return new LinacSource(
                EDGES_MEV,
                RADIUS_STEP_MM,
                photons,
                Math.min(10, typical(2, 1.8, 0.5)),
                Math.min(10, typical(3, 1.3, 0.5)),
                headScatter,
                energyFluence * Math.min(0.05, typical(6, 0.002, 0.3)));
    }

    /** Returns the penalties: for being far from typical, and for kinks in the horns. */
    DoubleStream penalties() {
        return DoubleStream.concat(
                Arrays.stream(deviations),
                IntStream.range(2, HORNS_MM.length).mapToDouble(n -> (hornSlope(n) - hornSlope(n - 1)) / 3e-4));
    }

    private double hornSlope(int segment) {
        return 5e-4 + 1e-3 * Math.max(-10, Math.min(10, deviations[FIRST_HORN + segment - 1]));
    }

    /** The filter is thinner away from the axis, so that the beam there is attenuated more: by 14 % at 200 mm. */
    private double[] photons(double radiusMm, double energyFluence) {
        double softening = Math.min(0.4, typical(7, 0.14, 0.15)) * StrictMath.pow(radiusMm / 200, 1.4);
        double wanted = StrictMath.pow(transmission(filtration()), 1 + softening);
        double thinner = -50;
        double thicker = filtration();
        for (int halving = 0; halving < 30; halving++) {
            double middle = (thinner + thicker) / 2;
            if (transmission(middle) < wanted) {
                thinner = middle;
            } else {
                thicker = middle;
            }
        }
        double[] energy = spectrum(thicker);
        double sum = Arrays.stream(energy).sum();
        return IntStream.range(0, energy.length)
                .mapToDouble(bin -> energyFluence * energy[bin] / sum * 2 / (EDGES_MEV[bin] + EDGES_MEV[bin + 1]))
                .toArray();
    }

    private double transmission(double filtration) {
        return Arrays.stream(spectrum(filtration + HALF_VALUE)).sum()
                / Arrays.stream(spectrum(filtration)).sum();
    }

    /** Kramers' thick-target spectrum, filtered: the energy in each bin. */
    private double[] spectrum(double filtration) {
        double topMeV = topMeV();
        double[] energy = new double[RayKernels.BINS];
        for (int bin = 0; bin < energy.length; bin++) {
            double low = Math.max(0, topMeV - EDGES_MEV[bin]);
            double high = Math.max(0, topMeV - EDGES_MEV[bin + 1]);
            energy[bin] = (low * low - high * high) * StrictMath.exp(-filtration * ATTENUATION[bin]);
        }
        return energy;
    }

    private double typical(int parameter, double value, double relativeSpread) {
        return value * StrictMath.exp(relativeSpread * Math.max(-15, Math.min(15, deviations[parameter])));
    }
}
