package org.beamwright.core.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.Parallel;
import org.beamwright.core.TinyCase;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.engine.DoseEstimate;
import org.beamwright.core.engine.DvhNoise;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.montecarlo.DoseBatch;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.planning.Plan;
import org.beamwright.core.planning.PlanSettings;
import org.beamwright.core.planning.Planner;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workers;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Verifies a real plan whose stated dose has been falsified. */
class PlantedErrorTest {
    private static final PatientCase PATIENT = TinyCase.patient();
    private static final List<Beam> BEAMS =
            IntStream.range(0, 5).mapToObj(n -> Beam.coplanar(72 * n)).toList();
    private static Plan plan;

    @BeforeAll
    static void plan() {
        try (LocalWorkers workers = new LocalWorkers(2)) {
            plan = Planner.plan(
                            PATIENT,
                            TinyCase.protocol(),
                            BeamModel.builtIn(),
                            PlanSettings.defaults().withSearch(SearchSettings.ofFixed(BEAMS)),
                            workers,
                            Progress.SILENT)
                    .plan();
        }
    }

    private static float[] planted(IntToDoubleFunction factor) {
        float[] doseGy = plan.doseGy().clone();
        for (int voxel = 0; voxel < doseGy.length; voxel++) {
            doseGy[voxel] *= (float) factor.applyAsDouble(voxel);
        }
        return doseGy;
    }

    /** The simulation does not depend on the stated dose, so one serves all that are planted. */
    private static Workers remembering(Workers workers) {
        Map<Integer, CompletableFuture<?>> byIndex = new HashMap<>();
        return new Workers() {
            @Override
            @SuppressWarnings("unchecked")
            public <R> CompletableFuture<R> submit(Task<R> task) {
                return (CompletableFuture<R>)
                        byIndex.computeIfAbsent(((DoseBatch) task).index(), index -> workers.submit(task));
            }
        };
    }

    private static Verifier verifier(float[] statedGy, double noise) {
        return new Verifier(PATIENT, TinyCase.protocol(), BeamModel.builtIn(), plan.treatment(), statedGy, noise, 3);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.002, 0.005, 0.01, 0.02, 0.05, 0.1})
    void aFourPerCentErrorAndASmallColdSpotFailAtEveryNoise(double noise) {
        // Two voxels, 0.4 cc, at the rim of the larger target: too few to move its D95.
        Set<Integer> spot = Set.of(
                PATIENT.grid().voxelAt(new Vec3(-18, -6, 0)), PATIENT.grid().voxelAt(new Vec3(-18, -12, 0)));
        try (LocalWorkers threads = new LocalWorkers(2)) {
            Workers remembering = remembering(threads);
            Function<float[], Verification> verify =
                    statedGy -> verifier(statedGy, noise).run(remembering, Parallel.allCores(), Progress.SILENT);

            assertThat(verify.apply(plan.doseGy()).passed()).as("the true dose").isTrue();
            assertThat(verify.apply(planted(voxel -> 1.04)).passed())
                    .as("4 % too much")
                    .isFalse();
            assertThat(verify.apply(planted(voxel -> 0.96)).passed())
                    .as("4 % too little")
                    .isFalse();
            Verification cold = verify.apply(planted(voxel -> spot.contains(voxel) ? 1 / 0.92 : 1));
            assertThat(cold.passed()).as("8 % cold").isFalse();
            assertThat(cold.findings()).anyMatch(line -> line.startsWith("PTV56 has a cold spot"));
        }
    }

    /** With 2 % of an even target 7 % cold, the true D99 is the cold dose. */
    @ParameterizedTest
    @ValueSource(doubles = {0.002, 0.005, 0.01})
    void extrapolatingToNoNoiseHidesNoColdTail(double noise) {
        Grid grid = new Grid(30, 30, 10, Vec3.ZERO, new Vec3(3, 3, 3));
        Random random = new Random(2);
        List<float[]> partsGy =
                Stream.generate(() -> new float[grid.size()]).limit(8).toList();
        float[] meanGy = new float[grid.size()];
        for (int voxel = 0; voxel < meanGy.length; voxel++) {
            for (float[] partGy : partsGy) {
                partGy[voxel] =
                        (float) ((voxel % 50 == 0 ? 65.1 : 70) + 70 * noise * Math.sqrt(8) * random.nextGaussian());
                meanGy[voxel] += partGy[voxel] / 8;
            }
        }
        Structure all = Structure.ofMask("all", IntStream.range(0, grid.size()).toArray());
        DvhNoise measured = new DvhNoise(new DoseEstimate(meanGy, partsGy, 1), all, grid);

        for (double percent : new double[] {99, 95}) {
            double estimateGy = Dvh.of(all, grid, meanGy).doseAtPercentGy(percent)
                    - measured.shift(dvh -> dvh.doseAtPercentGy(percent));
            assertThat(estimateGy)
                    .as("D%s", percent)
                    .isBetween((percent == 99 ? 65.1 : 70) - 140 * noise, (percent == 99 ? 65.1 : 70) + 0.15);
        }
    }
}
