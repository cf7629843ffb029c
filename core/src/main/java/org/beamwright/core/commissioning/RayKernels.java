package org.beamwright.core.commissioning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.core.montecarlo.Batch;
import org.beamwright.core.montecarlo.Batches;
import org.beamwright.core.montecarlo.PencilSimulation;
import org.beamwright.core.montecarlo.Simulation;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The simulated dose around a thin ray in water, for each bin of the spectrum and for the head's electrons, which come
 * last. It is held as a long sum of Gaussians of fixed widths, so that its integral over any rectangle has a closed form.
 */
final class RayKernels {
    static final int GROUPS = 8;

    static final double[] SIGMAS_MM =
            DoubleStream.iterate(0.15, sigma -> 1.75 * sigma).limit(14).toArray();

    /** Narrower Gaussians are the electrons that the ray itself sets moving. */
    static final double PRIMARY_SIGMA_MM = 6;

    private static final double[] EDGES_MEV = {
        0.1, 0.25, 0.4, 0.6, 0.8, 1, 1.3, 1.6, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8.5
    };
    static final int BINS = EDGES_MEV.length - 1;

    /** By bin, group and layer, the dose over the whole plane in Gy mm² for one particle. */
    private final double[][][] totals = new double[BINS + 1][GROUPS][PencilSimulation.DEPTHS];

    /** By layer, bin and Gaussian, likewise. */
    private final double[][][] gaussians = new double[PencilSimulation.DEPTHS][BINS + 1][SIGMAS_MM.length];

    private RayKernels() {}

    static double[] energyEdgesMeV() {
        return EDGES_MEV.clone();
    }

    static RayKernels simulate(long histories, long seed, Workers workers, Progress progress) {
        // Histories go where the dose of a 6 MV beam comes from.
        double[] shares = IntStream.rangeClosed(0, BINS)
                .mapToDouble(bin -> bin == BINS
                        ? 0.02
                        : (EDGES_MEV[bin + 1] - EDGES_MEV[bin]) * StrictMath.exp(-EDGES_MEV[bin] / 2.5))
                .toArray();
        double whole = Arrays.stream(shares).sum();
        List<Batch> batches = new ArrayList<>();
        Map<Simulation, Integer> binOf = new HashMap<>();
        for (int bin = 0; bin <= BINS; bin++) {
            Simulation ray = bin == BINS
                    ? PencilSimulation.ofElectrons()
                    : new PencilSimulation(false, EDGES_MEV[bin], EDGES_MEV[bin + 1]);
            binOf.put(ray, bin);
            batches.addAll(Batches.of(
                    ray, seed * (BINS + 1) + bin, (long) Math.ceil(histories * shares[bin] / whole), GROUPS));
        }
        Map<Simulation, Long> counts =
                batches.stream().collect(Collectors.groupingBy(Batch::simulation, Collectors.counting()));
        RayKernels kernels = new RayKernels();
        DMatrixRMaj projection = projection();
        Batches.run(
                batches,
                workers,
                progress,
                (batch, scores) -> kernels.add(
                        Objects.requireNonNull(binOf.get(batch.simulation())),
                        batch.index() % GROUPS,
                        1.0 / Objects.requireNonNull(counts.get(batch.simulation())),
                        scores,
                        projection));
        return kernels;
    }

    private void add(int bin, int group, double share, float[] rings, DMatrixRMaj projection) {
        for (int layer = 0; layer < PencilSimulation.DEPTHS; layer++) {
            double within = 0;
            for (int ring = 0; ring < PencilSimulation.RINGS; ring++) {
                within += share * rings[layer * PencilSimulation.RINGS + ring];
                for (int g = 0; g < SIGMAS_MM.length; g++) {
                    gaussians[layer][bin][g] += projection.get(g, ring) * within;
                }
            }
            totals[bin][group][layer] += GROUPS * within;
        }
    }

    /** Returns the least-squares map from the dose within each ring's radius to the Gaussians' amplitudes. */
    private static DMatrixRMaj projection() {
        DMatrixRMaj within = new DMatrixRMaj(PencilSimulation.RINGS, SIGMAS_MM.length);
        for (int ring = 0; ring < PencilSimulation.RINGS; ring++) {
            for (int g = 0; g < SIGMAS_MM.length; g++) {
                double sigmas = PencilSimulation.outerRadiusMm(ring) / SIGMAS_MM[g];
                within.set(ring, g, -StrictMath.expm1(-sigmas * sigmas / 2));
            }
        }
        DMatrixRMaj projection = new DMatrixRMaj(SIGMAS_MM.length, PencilSimulation.RINGS);
        CommonOps_DDRM.pinv(within, projection);
        return projection;
    }

    /** Returns one group's dose in an unbounded field by layer, for so many particles per mm² in each bin. */
    double[] total(int group, double[] perMm2) {
        double[] total = new double[PencilSimulation.DEPTHS];
        for (int bin = 0; bin < perMm2.length; bin++) {
            for (int layer = 0; layer < total.length; layer++) {
                total[layer] += perMm2[bin] * totals[bin][group][layer];
            }
        }
        return total;
    }

    /**
     * Returns the amplitudes by bin and Gaussian at a depth. They are read off a parabola through the layers around it,
     * more of them where the dose curves less.
     */
    double[][] at(double depthMm) {
        double halfMm = Math.max(1.6, Math.min(25, depthMm / 4));
        int first = Math.max(0, (int) Math.ceil(depthMm - 0.5 - halfMm));
        int end = Math.min(PencilSimulation.DEPTHS, Math.max(first + 3, (int) (depthMm + 0.5 + halfMm)));
        DMatrixRMaj powers = new DMatrixRMaj(end - first, 3);
        for (int layer = first; layer < end; layer++) {
            double offset = (layer + 0.5 - depthMm) / halfMm;
            powers.set(layer - first, 0, 1);
            powers.set(layer - first, 1, offset);
            powers.set(layer - first, 2, offset * offset);
        }
        DMatrixRMaj weights = new DMatrixRMaj(3, end - first);
        CommonOps_DDRM.pinv(powers, weights);
        double[][] amplitudes = new double[BINS + 1][SIGMAS_MM.length];
        for (int layer = first; layer < end; layer++) {
            for (int bin = 0; bin <= BINS; bin++) {
                for (int g = 0; g < SIGMAS_MM.length; g++) {
                    amplitudes[bin][g] += weights.get(0, layer - first) * gaussians[layer][bin][g];
                }
            }
        }
        return amplitudes;
    }
}
