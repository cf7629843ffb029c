package org.beamwright.core.dose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.beamwright.core.fluence.SparseRows;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;

class PencilBeamTest {
    private static final Grid GRID = new Grid(41, 50, 41, new Vec3(-80, -98, -80), new Vec3(4, 4, 4));
    private static final BeamFrame FRONT = BeamFrame.of(Beam.coplanar(0), PatientPosition.HFS, Vec3.ZERO);

    private static PencilBeam water() {
        float[] density = new float[GRID.size()];
        Arrays.fill(density, 1);
        return new PencilBeam(BeamModel.builtIn(), new PatientCase(GRID, density, PatientPosition.HFS, List.of()));
    }

    @Test
    void radiologicalDepthAgreesWithFineSteps() {
        SplittableRandom random = new SplittableRandom(1);
        Grid grid = new Grid(9, 7, 5, new Vec3(-9, 4, 2), new Vec3(2, 3, 5));
        float[] density = new float[grid.size()];
        IntStream.range(0, density.length).forEach(voxel -> density[voxel] = random.nextFloat(2));
        RayTracer tracer =
                new RayTracer(grid, density, IntStream.range(0, density.length).toArray());
        for (int trial = 0; trial < 200; trial++) {
            int voxel = random.nextInt(grid.size());
            Beam beam =
                    trial < 8 ? Beam.coplanar(45 * trial) : new Beam(random.nextDouble(360), random.nextDouble(360), 0);
            Vec3 toSource = BeamFrame.of(beam, PatientPosition.HFS, Vec3.ZERO).toSource();
            double depthMm = 0;
            for (double atMm = 0.001; atMm < 50; atMm += 0.002) {
                int crossed = grid.voxelAt(grid.centreMm(voxel).plus(toSource.times(atMm)));
                depthMm += crossed < 0 ? 0 : 0.002 * density[crossed];
            }
            assertThat(tracer.trace(voxel, grid.centreMm(voxel).plus(toSource.times(1000)))
                            .depthMm())
                    .isCloseTo(depthMm, within(0.02));
        }
    }

    /** A ray along a diagonal passes through the voxels' edges, where its steps have no length. */
    @Test
    void electronsComeFromFurtherInLightTissueAndFromBeyondAir() {
        Grid grid = new Grid(20, 20, 1, Vec3.ZERO, new Vec3(2, 2, 2));
        float[] density = new float[grid.size()];
        Arrays.fill(density, 0.25f);
        int[] all = IntStream.range(0, density.length).toArray();
        RayTracer.Ray diagonal = new RayTracer(grid, density, all).trace(0, new Vec3(700, 700, 0));
        assertThat(new double[] {diagonal.shortStretch(), diagonal.longStretch()})
                .containsExactly(new double[] {4, 4}, within(1e-6));

        Arrays.fill(density, 1);
        Arrays.fill(density, 1, 6, 0);
        // After 1 mm of water, 10 mm of air are crossed by half of the short-ranged electrons, whose mean way is 1 mm.
        assertThat(new RayTracer(grid, density, all)
                        .trace(0, new Vec3(1000, 0, 0))
                        .shortStretch())
                .isCloseTo(6, within(1e-6));
    }

    @Test
    void blurredFluenceAgreesWithErrorFunctions() {
        SplittableRandom random = new SplittableRandom(2);
        BlurLadder ladder = new BlurLadder(
                new FluenceMap(new double[] {-30, -4, 11}, new double[] {-7, 25}, new float[] {1, 0.5f}),
                new Stretch(3, 0));
        for (int trial = 0; trial < 2000; trial++) {
            float sigmaMm = (float) Math.exp(random.nextDouble(0, 4.5));
            float x = random.nextFloat(-40, 20);
            float y = random.nextFloat(-15, 35);
            double xSigmaMm = Math.sqrt(sigmaMm * sigmaMm + 3);
            double exact = (pair(-30, -4, x, xSigmaMm) + 0.5 * pair(-4, 11, x, xSigmaMm)) * pair(-7, 25, y, sigmaMm);
            assertThat((double) ladder.at(x, y, BlurLadder.rung(sigmaMm))).isCloseTo(exact, within(0.008));
        }
    }

    @Test
    void calibrationFieldGivesTheMeasuredDoseAtTenCentimetres() {
        int[] around = {GRID.index(20, 24, 20), GRID.index(20, 25, 20)};
        float[] doseGy = water().trace(FRONT, around).dose(FluenceMap.openSquare(100, 100));
        assertThat((doseGy[0] + doseGy[1]) / 2.0).isCloseTo(0.812, withinPercentage(1));
    }

    @Test
    void matrixIsNearTheFullKernelInsideAField() {
        int[] target = IntStream.range(0, GRID.size())
                .filter(voxel -> GRID.centreMm(voxel).length() < 30)
                .toArray();
        BeamletGrid beamlets = BeamletGrid.covering(FRONT, GRID, target, 5, 5);
        TracedBeam traced = water().trace(FRONT, target);
        double[] mu = new double[beamlets.count()];
        Arrays.fill(mu, 1);
        float[] fullGy = traced.dose(beamlets.fluence(mu, 0));
        SparseRows rows = traced.influence(beamlets);
        for (int row = 0; row < target.length; row++) {
            double sum = IntStream.range(rows.start()[row], rows.start()[row + 1])
                    .mapToDouble(entry -> rows.value()[entry])
                    .sum();
            assertThat(sum).isCloseTo(fullGy[row], withinPercentage(10));
        }
    }

    private static double pair(double fromMm, double toMm, double atMm, double sigmaMm) {
        return Erf.erf((fromMm - atMm) / sigmaMm / Math.sqrt(2), (toMm - atMm) / sigmaMm / Math.sqrt(2)) / 2;
    }
}
