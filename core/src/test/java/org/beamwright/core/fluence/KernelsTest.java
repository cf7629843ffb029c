package org.beamwright.core.fluence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.dense.Preconditioner;
import org.beamwright.core.fluence.dense.ScaledVariables;
import org.beamwright.core.fluence.dense.SymmetricMatrix;
import org.beamwright.core.fluence.kernel.Kernels;
import org.beamwright.core.fluence.kernel.Panel;
import org.beamwright.core.fluence.kernel.QuadraticTerms;
import org.beamwright.core.fluence.kernel.ScalarKernels;
import org.beamwright.core.fluence.kernel.Tiles;
import org.beamwright.core.fluence.kernel.VectorKernels;
import org.beamwright.core.fluence.kernel.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelsTest {
    private final FluenceProblem problem = RandomProblem.of(6, 1, 2).problem();
    private final Panel panel = problem.matrix().parts().get(0).panels().get(0);
    private final int tiles = problem.matrix().tiles();
    private final int columns = problem.variables();

    private static float[] floats(int length, double bound) {
        SplittableRandom random = new SplittableRandom(length);
        float[] values = new float[length];
        for (int i = 0; i < length; i++) {
            values[i] = (float) random.nextDouble(bound);
        }
        return values;
    }

    private static double[] doubles(float[] values) {
        return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
    }

    private static void agree(Function<Kernels, double[]> kernel) {
        double[] oracle = kernel.apply(new ScalarKernels());
        assertThat(Vectors.max(oracle)).isPositive();
        assertThat(kernel.apply(new VectorKernels())).isEqualTo(oracle);
    }

    @Test
    void dose() {
        agree(kernels -> {
            float[] z = floats(Tiles.HEIGHT, 0.01);
            IntStream.range(0, tiles).forEach(tile -> kernels.addDose(panel, tile, floats(columns, 9), z));
            return doubles(z);
        });
        agree(kernels -> {
            double[] z = new double[tiles * Tiles.HEIGHT];
            IntStream.range(0, tiles).forEach(tile -> kernels.addDose(panel, tile, doubles(floats(columns, 9)), z));
            return z;
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void gradient(boolean squared) {
        float[] y = floats(tiles * Tiles.HEIGHT, 1);
        agree(kernels -> {
            float[] lanes = new float[columns * Kernels.SUMS];
            IntStream.range(0, tiles).forEach(tile -> kernels.addGradient(panel, tile, y, lanes));
            return doubles(lanes);
        });
        agree(kernels -> {
            double[] lanes = new double[columns * Kernels.DOUBLE_SUMS];
            IntStream.range(0, tiles).forEach(tile -> kernels.addGradient(panel, tile, doubles(y), squared, lanes));
            return lanes;
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void penalties(boolean slopes) {
        QuadraticTerms terms = problem.phaseGroups().get(0).quadraticTerms(problem.penalties(), 1);
        IntStream.range(0, tiles)
                .forEach(tile -> agree(kernels -> {
                    float[] z = floats(Tiles.HEIGHT, 80);
                    float[] cost = new float[Kernels.SUMS];
                    kernels.penalise(terms, tile, z, cost);
                    return doubles(slopes ? z : cost);
                }));
    }

    @Test
    void denseAlgebra() {
        float[] a = floats(700, 1);
        agree(kernels -> new double[] {kernels.dot(a, 3, a, 101, 96)});
        agree(kernels -> {
            float[] patch = floats(Kernels.PATCH_ROWS * Kernels.PATCH_COLUMNS, 1);
            kernels.addPatch(a, 2, 9, 61, 11, patch);
            kernels.addScaled(patch, 5, 0.3f, a, 7, 48);
            return doubles(patch);
        });
    }

    @Test
    void combinedRows() {
        float[] a = floats(704, 1);
        agree(kernels -> {
            float[] sum = new float[96];
            kernels.combineRows(a, 64, floats(11, 1), 2, 11, sum);
            kernels.dotRows(a, 64, floats(64, 1), 1, 3, sum);
            return doubles(sum);
        });
    }

    /** Conjugate gradients would hide a wrong Hessian or factor, so they are checked here against sparse products. */
    @Test
    void theFactorisedHessianInvertsTheSparseOne() {
        FluenceProblem large = RandomProblem.banded(7, 1500, 250).rounded();
        int n = large.variables();
        double[] curvatures = new SplittableRandom(7)
                .doubles(large.penalties().size(), -1, 1)
                .map(h -> Math.max(0, h))
                .toArray();
        double[] barrier = Vectors.filled(n, 5);
        double[] total = Vectors.plus(large.diagonal(curvatures, Parallel.SERIAL), 1, barrier);
        ScaledVariables variables = ScaledVariables.of(total, j -> true);
        SymmetricMatrix hessian = HessianBuilder.build(large, curvatures, variables, Parallel.of(2));
        double[] x = doubles(floats(n, 1));
        double[] image = large.gradient(Vectors.product(curvatures, large.doses(x, Parallel.SERIAL)), Parallel.SERIAL);

        assertThat(Preconditioner.of(hessian, variables, barrier, total, Parallel.of(2))
                        .apply(Vectors.plus(image, 5, x)))
                .containsExactly(x, within(1e-3));
    }

    @Test
    void aRankOneUpdateShowsInTheProduct() {
        SymmetricMatrix matrix = new SymmetricMatrix(2 * SymmetricMatrix.SIDE);
        float[] v = floats(matrix.paddedSize(), 1);
        matrix.addOuterProduct(2, v);
        assertThat(doubles(matrix.times(v)))
                .containsExactly(Vectors.scaled(2 * Vectors.dot(doubles(v), doubles(v)), doubles(v)), within(1e-3));
    }
}
