package org.beamwright.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.junit.jupiter.api.Test;

class DvhTest {
    private static final Grid ROW = new Grid(1000, 1, 1, Vec3.ZERO, new Vec3(10, 10, 10));

    private static Dvh dvh(float[] doseGy, float... occupancy) {
        return Dvh.of(new Structure("s", IntStream.range(0, doseGy.length).toArray(), occupancy), ROW, doseGy);
    }

    @Test
    void onAMaskItIsTheInterpolatedPercentile() {
        Random random = new Random(1);
        for (int size : new int[] {1, 2, 7, 1000}) {
            float[] doseGy = new float[size];
            for (int n = 0; n < size; n++) {
                doseGy[n] = random.nextInt(300) / 4f;
            }
            Dvh dvh = Dvh.of(Structure.ofMask("s", IntStream.range(0, size).toArray()), ROW, doseGy);
            Arrays.sort(doseGy);
            for (double percent : new double[] {0, 0.01, 2, 50, 95, 99, 100}) {
                double at = (size - 1) * (1 - percent / 100);
                double expected = doseGy[(int) at] + at % 1 * (doseGy[(int) Math.ceil(at)] - doseGy[(int) at]);
                assertThat(dvh.doseAtPercentGy(percent)).isCloseTo(expected, within(1e-9));
            }
        }
    }

    @Test
    void aVoxelCountsByTheShareThatIsFilled() {
        Dvh dvh = dvh(new float[] {65.1f, 10, 20}, 0.5f, 1, 0.5f);
        assertThat(dvh.volumeCc()).isEqualTo(2);
        assertThat(dvh.meanGy()).isCloseTo((65.1 / 2 + 10 + 10) / 2, within(1e-5));
        assertThat(dvh.percentAtDose(65.1)).isEqualTo(25);
        assertThat(dvh.ccAtDose(20)).isEqualTo(1);
        assertThat(dvh.curvePercent(30)).containsExactly(100, 25, 25, 0);
        assertThat(dvh.doseAtCcGy(5)).isEqualTo(10);
    }

    @Test
    void aBarelyTouchedVoxelSetsNoExtreme() {
        Dvh dvh = dvh(new float[] {0, 60, 60, 60, 90}, 1e-4f, 1, 1, 1, 1e-4f);
        assertThat(dvh.doseAtPercentGy(99)).isCloseTo(60, within(0.01));
        assertThat(dvh.doseAtCcGy(0.1)).isCloseTo(60, within(0.01));
        assertThat(List.of(dvh.minGy(), dvh.maxGy())).containsExactly(60.0, 60.0);
    }

    @Test
    void doseNeverRisesWithVolume() {
        Random random = new Random(2);
        float[] doseGy = new float[50];
        float[] occupancy = new float[50];
        for (int n = 0; n < 50; n++) {
            doseGy[n] = 70 * random.nextFloat();
            occupancy[n] = 1 - random.nextFloat();
        }
        Dvh dvh = dvh(doseGy, occupancy);
        assertThat(IntStream.rangeClosed(0, 1000)
                        .mapToDouble(n -> dvh.doseAtPercentGy(100 - n / 10.0))
                        .toArray())
                .isSorted();
    }

    @Test
    void aLimitOnMoreVolumeThanThereIsCannotBeMetByTheColdestVoxel() {
        Dvh dvh = dvh(new float[] {10, 20, 30}, 1, 1, 1);
        Criterion upper = new Criterion(Criterion.Metric.DOSE_AT_CC, 4, false, 15);
        Criterion lower = new Criterion(Criterion.Metric.DOSE_AT_CC, 4, true, 15);
        assertThat(List.of(dvh.value(upper), dvh.value(lower))).containsExactly(30.0, 10.0);
        assertThat(dvh.note(upper))
                .contains("The structure has only 3.00 cc, so D4cc <= 15 Gy is judged by its maximum.");
        assertThat(dvh.note(lower).orElseThrow()).contains("minimum");
        assertThat(dvh.note(new Criterion(Criterion.Metric.CC_AT_DOSE, 5, false, 4))
                        .orElseThrow())
                .contains("met by any dose");
        assertThat(dvh.note(new Criterion(Criterion.Metric.DOSE_AT_CC, 2, false, 15)))
                .isEmpty();
    }
}
