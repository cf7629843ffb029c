package org.beamwright.core.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.ToDoubleFunction;
import org.beamwright.core.Parallel;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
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

    /** On a ramp the index is the distance to a plane: the difference over the root of tolerance² + (slope x distance)². */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1, -3, 4.5, 6})
    void onARampItIsTheClosedForm(double shiftGy) {
        Vec3 slope = new Vec3(0.5, 0.4, 0.7);
        float[] referenceGy = dose(at -> 30 + slope.dot(at));
        double toleranceGy = 0.03 * referenceGy[GRID.size() - 1];
        float[] gamma = Gamma.of(GRID, referenceGy, dose(at -> 30 + shiftGy + slope.dot(at)), Parallel.SERIAL);
        assertThat((double) gamma[GRID.index(7, 6, 5)])
                .isCloseTo(Math.abs(shiftGy) / Math.hypot(toleranceGy, 3 * slope.length()), within(0.03));
    }

    @Test
    void anEvenExcessFailsEverywhereAndLowDosesAreLeftOut() {
        float[] referenceGy = dose(at -> at.x() < 5 ? 4.9 : 50);
        float[] gamma = Gamma.of(GRID, referenceGy, dose(at -> 52), Parallel.SERIAL);
        for (int voxel = 0; voxel < gamma.length; voxel++) {
            if (referenceGy[voxel] < 5) {
                assertThat(gamma[voxel]).isNaN();
            } else {
                assertThat(gamma[voxel]).isCloseTo(4f / 3, within(1e-5f));
            }
        }
    }
}
