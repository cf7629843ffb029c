package org.beamwright.core.fluence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.kernel.Vectors;
import org.junit.jupiter.api.Test;

/** A wrong metric would only slow the solver, which no other test would notice. */
class CoarseMetricTest {
    private final FluenceProblem problem = RandomProblem.banded(5, 2400, 160).problem();
    private final SolverRun run = new SolverRun(problem, SolverSettings.firstOrder(1e-3), Parallel.of(2));
    private final double[] curvatures = Vectors.filled(problem.penalties().size(), 1);
    private final double[] factor = Arrays.stream(problem.diagonal(curvatures, Parallel.SERIAL))
            .map(diagonal -> diagonal > 0 ? 1 / Math.sqrt(diagonal) : 0)
            .toArray();
    private final CoarseRows rows = CoarseRows.of(run, run.offer(Starts.uniform(run)), curvatures, factor, 120);
    private final double[] rough =
            new SplittableRandom(5).doubles(factor.length, -1, 1).toArray();

    private double[] coarseHessianTimes(double[] v) {
        double[] product = new double[v.length];
        for (int row = 0; row < rows.stride(); row++) {
            double[] entries = new double[v.length];
            for (int i = 0; i < rows.variables().length; i++) {
                entries[rows.variables()[i]] = rows.value()[i * rows.stride() + row];
            }
            Vectors.addScaled(product, Vectors.dot(entries, v), entries);
        }
        return product;
    }

    private double shareOfCurvature(double[] v) {
        double[] doses = problem.doses(Vectors.product(factor, v), Parallel.SERIAL);
        return Vectors.dot(v, coarseHessianTimes(v)) / Vectors.dot(doses, doses);
    }

    @Test
    void coarseRowsHoldTheCurvatureOfASmoothChangeAndNeverMoreThanAll() {
        double[] even = Arrays.stream(factor).map(f -> f > 0 ? 1 / f : 0).toArray();
        assertThat(shareOfCurvature(even)).isBetween(0.97, 1.0);
        assertThat(shareOfCurvature(rough)).isBetween(0.0, 1.0);
    }

    @Test
    void theMetricInvertsTheRidgePlusTheCoarseHessian() {
        double[] image = Vectors.plus(rough, 1 / CoarseMetric.RIDGE, coarseHessianTimes(rough));
        float[] q = new float[image.length];
        float[] free = new float[q.length];
        IntStream.range(0, q.length).forEach(j -> q[j] = (float) image[j]);
        Arrays.fill(free, 1);
        CoarseMetric metric = new CoarseMetric(rows, Parallel.of(2));

        assertThat((double) metric.apply(q, free, q.clone()))
                .isCloseTo(Vectors.dot(image, rough), withinPercentage(0.1));

        assertThat(IntStream.range(0, q.length).mapToDouble(j -> q[j]).toArray())
                .containsExactly(rough, within(1e-3));
    }
}
