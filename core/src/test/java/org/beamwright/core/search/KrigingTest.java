package org.beamwright.core.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Beam;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class KrigingTest {
    @Test
    void agreesWithTheDissertationsFormulasByPlainInversion() {
        int[] angles = {10, 55, 130, 200, 310};
        double[] values = {3, 1, 4, 1.5, 9};
        Kriging model = new Kriging(new LineMetric(Landscapes.coplanar(360, 1)), 30, 0);
        DMatrixRMaj inverse = new DMatrixRMaj(5, 5);
        for (int i = 0; i < 5; i++) {
            model.add(new int[] {angles[i]});
            for (int j = 0; j < 5; j++) {
                inverse.set(i, j, correlation(angles[i], angles[j]));
            }
        }
        model.condition(values);
        CommonOps_DDRM.invert(inverse);
        double[] ones = {1, 1, 1, 1, 1};
        double[] r = Arrays.stream(angles)
                .mapToDouble(angle -> correlation(angle, 90))
                .toArray();
        double mean = form(ones, inverse, values) / form(ones, inverse, ones);
        double[] centred = Arrays.stream(values).map(y -> y - mean).toArray();
        double variance = form(centred, inverse, centred)
                / 5
                * (1 - form(r, inverse, r) + Math.pow(1 - form(ones, inverse, r), 2) / form(ones, inverse, ones));

        Kriging.Prediction prediction = model.predict(new int[] {90});
        assertThat(prediction.mean()).isCloseTo(mean + form(r, inverse, centred), within(1e-10));
        assertThat(prediction.error()).isCloseTo(Math.sqrt(variance), within(1e-10));
    }

    @Test
    void aPendingSampleRemovesUncertaintyAndKeepsTheMean() {
        Kriging model = new Kriging(new DirectionMetric(Landscapes.coplanar(36, 1), 3, 0.4), 1, 1e-8);
        IntStream.of(0, 9, 20).forEach(c -> model.add(new int[] {c}));
        model.condition(new double[] {1, 2, 4});
        Kriging.Prediction before = model.predict(new int[] {14});
        model.add(new int[] {14});
        model.condition(new double[] {1, 2, 4});
        assertThat(model.predict(new int[] {14}).mean()).isEqualTo(before.mean());
        assertThat(model.predict(new int[] {14}).error()).isLessThan(before.error() / 1000);
    }

    @Test
    void nearlyEqualSamplesWithDifferentValuesLeaveItSound() {
        SearchSpace space = new SearchSpace(
                IntStream.range(0, 100).mapToObj(n -> Beam.coplanar(n * 1e-7)).toList(), List.of(), 1);
        double[] values = new SplittableRandom(1).doubles(99).toArray();
        List<int[]> samples =
                IntStream.range(0, 99).mapToObj(n -> new int[] {n}).toList();
        Kriging.Prediction prediction = new KrigingFit(space, SurfaceSettings.defaults())
                .fit(samples, values)
                .predict(new int[] {99});
        assertThat(prediction.mean()).isCloseTo(Arrays.stream(values).average().orElseThrow(), within(1e-3));
        assertThat(prediction.error()).isBetween(0.0, 1.0);
    }

    @Test
    void directionsWrapAroundAndIgnoreOrder() {
        Metric metric = new DirectionMetric(Landscapes.coplanar(360, 2), 4, 0);
        metric.add(new int[] {0, 180});
        assertThat(metric.squaredDistances(new int[] {180, 0})[0]).isCloseTo(0, within(1e-12));
        assertThat(metric.squaredDistances(new int[] {180, 359})[0])
                .isPositive()
                .isCloseTo(metric.squaredDistances(new int[] {1, 180})[0], within(1e-12));
    }

    @Test
    void expectedImprovementIsTheMeanGainOfANormalValue() {
        double sum = 0;
        for (int n = -80_000; n <= 80_000; n++) {
            double z = n * 1e-4;
            sum += 1e-4 * Math.max(0, -0.3 + 0.5 * z) * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
        }
        assertThat(Acquisition.expectedImprovement(-0.3, 0.5)).isCloseTo(sum, within(1e-8));
        assertThat(Acquisition.expectedImprovement(0, 0)).isZero();
    }

    private static double correlation(int degrees, int other) {
        return Math.exp(-30 * Math.pow((degrees - other) / 360.0, 2));
    }

    private static double form(double[] left, DMatrixRMaj matrix, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            for (int j = 0; j < right.length; j++) {
                sum += left[i] * matrix.get(i, j) * right[j];
            }
        }
        return sum;
    }
}
