package org.beamwright.core.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GammaTest {
    private static final Grid GRID = new Grid(15, 13, 11, Vec3.ZERO, new Vec3(2, 3, 2.5));

    private static float[] dose(ToDoubleFunction<Vec3> atGy) {
        float[] doseGy = new float[GRID.size()];
        for (int voxel = 0; voxel < doseGy.length; voxel++) {
            doseGy[voxel] = (float) atGy.applyAsDouble(GRID.centreMm(voxel));
        }
        return doseGy;
    }

    private static float[] gamma(float[] plannedGy, float[] simulatedGy, double errorGy) {
        PatientCase water = new PatientCase(GRID, dose(at -> 1), PatientPosition.HFS, List.of());
        return new Gamma(water, plannedGy, new Recalculation(simulatedGy, dose(at -> errorGy), 0, 0))
                .index(new Gamma.Tolerance(3, 3), Parallel.SERIAL);
    }

    /** The true rate is 0. Searching the noisy dose would pass two thirds of the voxels at 2 % noise. */
    @ParameterizedTest
    @ValueSource(doubles = {0.005, 0.01, 0.02, 0.05})
    void noiseSuppliesNoAgreement(double noise) {
        Random random = new Random(1);

        float[] gamma = gamma(dose(at -> 50), dose(at -> 52 + 50 * noise * random.nextGaussian()), 50 * noise);

        assertThat(Gamma.passRate(gamma, IntStream.range(0, gamma.length))).isLessThan(0.08);
    }

    /** On a ramp the index is the distance to a plane: the difference over the root of tolerance² + (slope x distance)². */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1, -3, 4.5, 6})
    void onARampItIsTheClosedForm(double shiftGy) {
        Vec3 slope = new Vec3(0.5, 0.4, 0.7);
        float[] referenceGy = dose(at -> 30 + slope.dot(at));
        double toleranceGy = 0.03 * referenceGy[GRID.size() - 1];
        float[] gamma = gamma(referenceGy, dose(at -> 30 + shiftGy + slope.dot(at)), 0);
        assertThat((double) gamma[GRID.index(7, 6, 5)])
                .isCloseTo(Math.abs(shiftGy) / Math.hypot(toleranceGy, 3 * slope.length()), within(0.03));
    }

    @Test
    void anEvenExcessFailsEverywhereAndLowDosesAreLeftOut() {
        float[] referenceGy = dose(at -> at.x() < 5 ? 4.9 : 50);
        float[] gamma = gamma(referenceGy, dose(at -> at.x() < 5 ? 4.9 : 52), 0);
        for (int voxel = 0; voxel < gamma.length; voxel++) {
            if (referenceGy[voxel] < 5) {
                assertThat(gamma[voxel]).isNaN();
            } else {
                assertThat(gamma[voxel]).isCloseTo(4f / 3, within(1e-5f));
            }
        }
    }
}
