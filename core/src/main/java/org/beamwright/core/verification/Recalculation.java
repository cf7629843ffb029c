package org.beamwright.core.verification;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.montecarlo.Batch;
import org.beamwright.core.montecarlo.Batches;
import org.beamwright.core.montecarlo.Estimate;
import org.beamwright.core.montecarlo.Exposure;
import org.beamwright.core.montecarlo.Simulation;
import org.beamwright.core.montecarlo.VoxelSimulation;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;

/**
 * A treatment's dose by Monte Carlo, on the patient's grid.
 *
 * @param errorGy each voxel's standard error
 * @param noise in the noisiest target, the root mean square of its voxels' standard errors over its mean dose
 */
public record Recalculation(float[] doseGy, float[] errorGy, double noise, long histories) {
    private static final long PILOT_HISTORIES = 200_000;
    private static final int PILOT_BATCHES = 4;
    private static final int FEWEST_BATCHES = 12;

    /** An hour or so of one core; a target that the beams all but miss would otherwise never be done. */
    private static final long MOST_HISTORIES = 5_000_000_000L;

    /** Simulates until the noise is at most the goal. The result depends on the seed, and not on the workers. */
    static Recalculation of(Verifier job, Crop crop, Workers workers, Progress progress) {
        PatientCase patient = job.patient();
        Treatment treatment = job.treatment();
        List<Exposure> exposures = treatment.groups().stream()
                .flatMap(group -> treatment.exposures(group, patient.position()))
                .toList();
        Simulation simulation = new VoxelSimulation(
                crop.box(), crop.cut(patient.density()), job.model().source(), exposures);
        progress.stage("sizing the simulation");
        // The pilot only sizes the run, since its batches are smaller. Its seed is another.
        Estimate pilot = new Estimate();
        Batches.run(
                Batches.of(simulation, ~job.seed(), PILOT_HISTORIES, PILOT_BATCHES),
                workers,
                Progress.SILENT,
                (batch, doseGy) -> pilot.add(doseGy));
        long needed =
                Math.max(PILOT_HISTORIES, of(job, crop, pilot, PILOT_HISTORIES).historiesFor(job.noise()));
        progress.stage("simulating about " + Math.max(1, Math.round(needed / 1e6)) + " million histories");
        List<Batch> batches = Batches.of(simulation, job.seed(), needed, FEWEST_BATCHES);
        long each = batches.get(0).histories();
        Estimate estimate = new Estimate();
        while (true) {
            Batches.run(batches, workers, progress, (batch, doseGy) -> estimate.add(doseGy));
            Recalculation result = of(job, crop, estimate, each * estimate.batches());
            if (result.noise() <= job.noise() || result.histories() >= MOST_HISTORIES) {
                return result;
            }
            progress.stage("simulating more, to reach the noise");
            batches = IntStream.rangeClosed(estimate.batches(), (int)
                            Math.max(estimate.batches(), result.historiesFor(job.noise()) / each))
                    .mapToObj(index -> new Batch(simulation, job.seed(), index, each))
                    .toList();
        }
    }

    private static Recalculation of(Verifier job, Crop crop, Estimate estimate, long histories) {
        float[] errorGy = crop.paste(estimate::standardError, 0);
        // The planned dose is the measure, as a short run may have left nothing in a small target.
        double noise = job.protocol().targets().stream()
                .flatMap(goals -> job.patient().structure(goals.name()).stream())
                .mapToDouble(target -> Math.sqrt(mean(target, voxel -> errorGy[voxel] * errorGy[voxel]))
                        / mean(target, voxel -> job.plannedGy()[voxel]))
                .filter(Double::isFinite)
                .max()
                .orElseThrow(
                        () -> new InputException("the plan gives no target any dose, so there is nothing to verify"));
        return new Recalculation(crop.paste(estimate::mean, 0), errorGy, noise, histories);
    }

    private static double mean(Structure structure, IntToDoubleFunction value) {
        return Arrays.stream(structure.voxels()).mapToDouble(value).average().orElse(Double.NaN);
    }

    /** Aims a little beyond, so that one round is usually enough. */
    private long historiesFor(double goal) {
        return (long) Math.min(MOST_HISTORIES, 1.05 * histories * (noise / goal) * (noise / goal));
    }
}
