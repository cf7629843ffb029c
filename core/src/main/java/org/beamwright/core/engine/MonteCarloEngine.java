package org.beamwright.core.engine;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.DoseVoxels;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.montecarlo.DoseBatch;
import org.beamwright.core.montecarlo.DoseTo;
import org.beamwright.core.montecarlo.Exposure;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.task.InOrder;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;

/**
 * Monte Carlo on the workers, run until the targets' noise is small enough. Each run has random numbers of its own, which
 * depend on the seed and on how many runs came before, and never on the workers.
 */
@Internal
public final class MonteCarloEngine implements DoseEngine {
    /** The dose is kept as independent parts, whose differences tell its noise. Each has a cost of its own, so a rough run has fewer. */
    private static final int MOST_PARTS = 8;

    private static final int FEWEST_PARTS = 4;
    private static final double ROUGH_NOISE = 0.01;

    /** A first guess at the noise that one track for one exposure would leave, on the low side so as not to overshoot. */
    private static final double FIRST_TRACK_NOISE = 0.18;

    private static final int FEWEST_TRACKS = 4;

    /** A batch of this size takes a few seconds, so that a lost one costs little. */
    private static final int MOST_TRACKS_IN_BATCH = 1000;

    /** Some minutes of one core for each part; only a target that the beams all but miss would need more. */
    private static final int MOST_TRACKS = 100_000;

    /** Noise is a share of a target's own dose, but of no less than this share of the hottest target's. */
    private static final double LEAST_TARGET_SHARE = 0.2;

    /** The batches of one run are numbered from the run's number times this. */
    private static final int BATCHES_IN_RUN = 1 << 20;

    private static final int FIRST_PLANNING_RUN = 1000;

    /** A plan states its noise and allows for it, so a run that comes this near its goal is not worth a second round. */
    private static final double PLANNING_SLACK = 1.25;

    private final PatientCase patient;
    private final BeamModel model;
    private final DoseTo doseTo;
    private final List<Structure> targets;
    private final List<String> decisive;
    private final int[] voxels;
    private final long seed;
    private final Workers workers;
    private final Progress progress;
    private final double slack;
    private int run;
    private double noiseGoal = ROUGH_NOISE;
    private int parts = MOST_PARTS;
    private double trackNoise = FIRST_TRACK_NOISE;

    /** Who asks for the dose. With one seed they still draw different numbers, so no plan is verified on its own histories. */
    public enum Purpose {
        VERIFYING,
        PLANNING
    }

    /** The patient holds the protocol's structures under the protocol's names. */
    public MonteCarloEngine(
            PatientCase patient,
            Protocol protocol,
            BeamModel model,
            DoseTo doseTo,
            Purpose purpose,
            long seed,
            Workers workers,
            Progress progress) {
        this.patient = patient;
        this.model = model;
        this.doseTo = doseTo;
        this.seed = seed;
        this.workers = workers;
        this.progress = progress;
        run = purpose == Purpose.VERIFYING ? 0 : FIRST_PLANNING_RUN;
        slack = purpose == Purpose.VERIFYING ? 1 : PLANNING_SLACK;
        voxels = DoseVoxels.of(patient);
        List<StructureGoals> present = protocol.structures().stream()
                .filter(goals -> patient.structure(goals.name()).isPresent())
                .toList();
        targets = present.stream()
                .filter(goals -> goals.role() == Role.TARGET)
                .map(goals -> goals.in(patient))
                .filter(target -> target.voxels().length > 0)
                .toList();
        decisive = present.stream()
                .filter(MonteCarloEngine::isDecidedByFewVoxels)
                .map(StructureGoals::name)
                .toList();
    }

    private static boolean isDecidedByFewVoxels(StructureGoals goals) {
        return goals.role() == Role.TARGET
                || (goals.role() == Role.ORGAN
                        && goals.criteria().stream()
                                .anyMatch(c -> c.metric() == Criterion.Metric.MAX
                                        || c.metric() == Criterion.Metric.DOSE_AT_CC));
    }

    /** Sets the noise, as {@link #noise} measures it, that the next runs reach. */
    public MonteCarloEngine to(double noise) {
        noiseGoal = noise;
        parts = noise > ROUGH_NOISE ? FEWEST_PARTS : MOST_PARTS;
        return this;
    }

    /** Returns, in the noisiest target, the root mean square of its voxels' standard errors over its mean dose. */
    public double noise(DoseEstimate dose) {
        ToDoubleFunction<Structure> meanGy = target -> dose.meanGy(target.voxels());
        double hottestGy = targets.stream().mapToDouble(meanGy).max().orElse(0);
        if (!(hottestGy > 0)) {
            throw new InputException("the beams give no target any dose, so there is nothing to simulate");
        }
        return targets.stream()
                .mapToDouble(target -> dose.rmsErrorGy(target.voxels())
                        / Math.max(meanGy.applyAsDouble(target), LEAST_TARGET_SHARE * hottestGy))
                .max()
                .orElseThrow();
    }

    @Override
    public DoseEstimate dose(Stream<Exposure> exposures) {
        return phases(List.of(exposures.toList())).get(0);
    }

    @Override
    public List<DoseEstimate> phases(Treatment treatment, PatientPosition position) {
        return phases(treatment.groups().stream()
                .map(group -> treatment.exposures(group, position).toList())
                .toList());
    }

    /** Returns each phase's dose. The noise is that of their sum. */
    public List<DoseEstimate> phases(List<List<Exposure>> exposures) {
        List<PhaseSum> phases = exposures.stream().map(PhaseSum::new).toList();
        double allMu = phases.stream().mapToDouble(phase -> phase.peakMu).sum();
        int batch = BATCHES_IN_RUN * run++;
        double tracks = 0;
        while (true) {
            // Aims a little beyond, so that one round is usually enough.
            double wanted = Math.min(MOST_TRACKS, 1.1 * trackNoise * trackNoise / (noiseGoal * noiseGoal * parts));
            double more = Math.max(wanted - tracks, 0.1 * tracks);
            List<Pending> pending = new ArrayList<>();
            tracks = 0;
            for (PhaseSum phase : phases) {
                batch = phase.plan(more * phase.peakMu / allMu, batch, pending);
                tracks += (double) phase.tracks * phase.exposures.size();
            }
            run(pending);
            List<DoseEstimate> doses = phases.stream().map(PhaseSum::estimate).toList();
            double noise = noise(DoseEstimate.total(doses));
            trackNoise = noise * Math.sqrt(tracks * parts);
            if (noise <= slack * noiseGoal || tracks >= MOST_TRACKS) {
                return doses;
            }
        }
    }

    private record Pending(PhaseSum phase, int part, DoseBatch batch) {}

    private void run(List<Pending> pending) {
        Iterator<Pending> order = pending.iterator();
        InOrder.run(pending.stream().map(Pending::batch).toList(), workers, progress, (batch, result) -> {
            Pending done = order.next();
            done.phase().add(done.part(), batch.tracks(), result);
        });
    }

    /** One phase's batches, summed by part with their tracks as weights. */
    private final class PhaseSum {
        private final List<Exposure> exposures;
        private final double peakMu;
        private final float[][] sumGy = new float[parts][voxels.length];
        private int tracks;
        private long histories;

        PhaseSum(List<Exposure> all) {
            exposures = all.stream().filter(exposure -> peakMu(exposure) > 0).toList();
            peakMu = exposures.stream().mapToDouble(MonteCarloEngine::peakMu).sum();
        }

        /** Lists the batches that give each part so many more tracks over all exposures, and returns the next batch's number. */
        int plan(double moreTracks, int firstBatch, List<Pending> pending) {
            if (exposures.isEmpty()) {
                return firstBatch;
            }
            int rounds = (int) Math.ceil(moreTracks / MOST_TRACKS_IN_BATCH);
            // Voxels take a half or a quarter of the tracks, which should be whole.
            int each = Math.max(FEWEST_TRACKS, 4 * (int) Math.ceil(moreTracks / (4.0 * rounds * exposures.size())));
            for (int n = 0; n < rounds * parts; n++) {
                pending.add(new Pending(
                        this,
                        n % parts,
                        new DoseBatch(patient, model, decisive, exposures, seed, firstBatch + n, each)));
            }
            tracks += rounds * each;
            return firstBatch + rounds * parts;
        }

        void add(int part, int batchTracks, DoseBatch.Result result) {
            for (int n = 0; n < voxels.length; n++) {
                sumGy[part][n] += batchTracks * result.doseGy()[n];
            }
            histories += result.histories();
        }

        DoseEstimate estimate() {
            float[][] partsGy = new float[parts][patient.grid().size()];
            float[] doseGy = new float[patient.grid().size()];
            for (int n = 0; n < voxels.length && tracks > 0; n++) {
                int voxel = voxels[n];
                float scale = (float) (doseTo.perDoseToWater(patient.density()[voxel]) / tracks);
                for (int part = 0; part < parts; part++) {
                    partsGy[part][voxel] = scale * sumGy[part][n];
                    doseGy[voxel] += partsGy[part][voxel] / parts;
                }
                doseGy[voxel] = Math.max(0, doseGy[voxel]);
            }
            return new DoseEstimate(doseGy, List.of(partsGy), histories);
        }
    }

    private static double peakMu(Exposure exposure) {
        float[] mu = exposure.fluence().mu();
        return IntStream.range(0, mu.length).mapToDouble(cell -> mu[cell]).max().orElse(0);
    }
}
