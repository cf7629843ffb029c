package org.beamwright.core.montecarlo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.beamwright.core.dose.LinacSource;
import org.beamwright.core.material.Material;

/** What a source's photons do before they have scattered: their kerma by radius and depth, and the electrons that carry it. */
final class PrimaryBeam {
    private static final int WATER = Medium.column(Material.WATER);
    private static final int ENERGIES_PER_BIN = 4;
    private static final float DEPTH_STEP_MM = 5;
    private static final int DEPTHS = 241;

    /** Electrons are drawn from the spectrum on the axis at this depth, and weighted to that of their own place. */
    private static final double USUAL_DEPTH_MM = 60;

    /** By material, its attenuation and its kerma over those of water at the same density. */
    final float[] attenuation = new float[Tables.MATERIALS];

    final float[] absorption = new float[Tables.MATERIALS];

    private final LinacSource source;
    private final int radii;
    private final float radiiPerMm;
    private final float usualKerma;

    /** By radius and depth: the kerma in MeV per mm³ of water and MU at the source-axis distance, and the weights' slope. */
    private final float[] kerma;

    private final float[] slopePerMeV;
    private final List<Start> starts = new ArrayList<>();
    private final double[] upToStart;
    private final double usualMeV;

    /** How an electron sets out. Its photon's energy is counted from the usual one. */
    record Start(double energyMeV, double cosine, double photonExcessMeV, double kerma) {}

    PrimaryBeam(LinacSource source) {
        this.source = source;
        int energies = ENERGIES_PER_BIN * source.bins();
        double[] usual = IntStream.range(0, energies)
                .mapToDouble(n -> kerma(n, 0) * passing(n, USUAL_DEPTH_MM))
                .toArray();
        usualMeV = mean(usual, this::energyMeV);
        for (int material = 0; material < Tables.MATERIALS; material++) {
            attenuation[material] = overWater(usual, Tables.ATTENUATION, material);
            absorption[material] = overWater(usual, Kerma.ABSORPTION, material);
        }
        for (int n = 0; n < energies; n++) {
            double photons = source.photonsAt(0, n / ENERGIES_PER_BIN) * passing(n, USUAL_DEPTH_MM);
            for (Kerma.Secondary electron : Kerma.secondaries(WATER, energyMeV(n))) {
                starts.add(new Start(
                        electron.energyMeV(),
                        electron.cosine(),
                        energyMeV(n) - usualMeV,
                        photons * electron.leftMeVPerMm()));
            }
        }
        starts.sort(Comparator.comparingDouble(Start::energyMeV));
        upToStart = starts.stream().mapToDouble(Start::kerma).toArray();
        for (int n = 1; n < upToStart.length; n++) {
            upToStart[n] += upToStart[n - 1];
        }
        // A last row and column that repeat the ones before let interpolation run to the end.
        radii = source.photons().size() + 1;
        radiiPerMm = (float) (1 / source.radiusStepMm());
        kerma = new float[radii * (DEPTHS + 1)];
        slopePerMeV = new float[kerma.length];
        fillTables(mean(usual, n -> (energyMeV(n) - usualMeV) * (energyMeV(n) - usualMeV)));
        usualKerma = kermaAt(0, (float) USUAL_DEPTH_MM);
    }

    private void fillTables(double varianceMeV2) {
        int energies = ENERGIES_PER_BIN * source.bins();
        for (int depth = 0; depth <= DEPTHS; depth++) {
            double depthMm = Math.min(depth, DEPTHS - 1) * DEPTH_STEP_MM;
            double[] passing = IntStream.range(0, energies)
                    .mapToDouble(n -> passing(n, depthMm))
                    .toArray();
            for (int radius = 0; radius < radii; radius++) {
                double radiusMm = radius * source.radiusStepMm();
                double[] parts = IntStream.range(0, energies)
                        .mapToDouble(n -> kerma(n, radiusMm) * passing[n])
                        .toArray();
                kerma[depth * radii + radius] = (float) Arrays.stream(parts).sum();
                slopePerMeV[depth * radii + radius] =
                        (float) ((mean(parts, this::energyMeV) - usualMeV) / varianceMeV2);
            }
        }
    }

    /** Returns the electron at a place from 0 to 1 in the distribution of kerma. Their energy rises with the place. */
    Start startAt(double place) {
        int found = Arrays.binarySearch(upToStart, place * upToStart[upToStart.length - 1]);
        return starts.get(Math.min(starts.size() - 1, found < 0 ? -found - 1 : found));
    }

    /** Returns the kerma in MeV per mm³ of water and MU, at the source-axis distance. */
    float kermaAt(float radiusMm, float depthMm) {
        return interpolate(kerma, radiusMm, depthMm);
    }

    /** An electron's weight is 1 plus this times its photon's excess, which gives the photons their true mean energy. */
    float slopePerMeVAt(float radiusMm, float depthMm) {
        return interpolate(slopePerMeV, radiusMm, depthMm);
    }

    /** Returns the kerma of a ray over that of the axis, at the usual depth. */
    float offAxis(double radiusMm) {
        return kermaAt((float) radiusMm, (float) USUAL_DEPTH_MM) / usualKerma;
    }

    private float interpolate(float[] table, float radiusMm, float depthMm) {
        float across = radiusMm * radiiPerMm;
        across = across < radii - 2 ? across : radii - 2;
        float down = depthMm < (DEPTHS - 1) * DEPTH_STEP_MM ? depthMm * (1 / DEPTH_STEP_MM) : DEPTHS - 1;
        int radius = (int) across;
        int depth = (int) down;
        int entry = depth * radii + radius;
        float upper = table[entry] + (across - radius) * (table[entry + 1] - table[entry]);
        float lower = table[entry + radii] + (across - radius) * (table[entry + radii + 1] - table[entry + radii]);
        return upper + (down - depth) * (lower - upper);
    }

    private double energyMeV(int n) {
        double[] edgesMeV = source.energyEdgesMeV();
        int bin = n / ENERGIES_PER_BIN;
        return edgesMeV[bin] + (edgesMeV[bin + 1] - edgesMeV[bin]) * (n % ENERGIES_PER_BIN + 0.5) / ENERGIES_PER_BIN;
    }

    private double kerma(int n, double radiusMm) {
        return source.photonsAt(radiusMm, n / ENERGIES_PER_BIN)
                / ENERGIES_PER_BIN
                * energyMeV(n)
                * Kerma.ABSORPTION[Tables.row(energyMeV(n)) + WATER];
    }

    private double passing(int n, double depthMm) {
        return StrictMath.exp(-depthMm * Tables.ATTENUATION[Tables.row(energyMeV(n)) + WATER]);
    }

    private float overWater(double[] weights, float[] table, int material) {
        return (float) mean(
                weights, n -> table[Tables.row(energyMeV(n)) + material] / table[Tables.row(energyMeV(n)) + WATER]);
    }

    private static double mean(double[] weights, IntToDoubleFunction value) {
        return IntStream.range(0, weights.length)
                        .mapToDouble(n -> weights[n] * value.applyAsDouble(n))
                        .sum()
                / Arrays.stream(weights).sum();
    }
}
