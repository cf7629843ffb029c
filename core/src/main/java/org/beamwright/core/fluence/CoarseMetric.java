package org.beamwright.core.fluence;

import java.util.Arrays;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.dense.Cholesky;
import org.beamwright.core.fluence.dense.SymmetricMatrix;
import org.beamwright.core.fluence.kernel.Kernels;
import org.beamwright.core.fluence.kernel.Processor;
import org.beamwright.core.fluence.kernel.Vectors;
import org.beamwright.core.fluence.lbfgs.InverseHessianGuess;

/**
 * The quasi-Newton method's first guess at the inverse Hessian. Smooth changes of fluence are far stiffer than rough
 * ones, because their doses add up, and they limit the length of every step. This damps them: it is a multiple of the
 * inverse of ridge * I + C^T C, for the {@link CoarseRows} C, applied by the Woodbury identity.
 */
final class CoarseMetric implements InverseHessianGuess {
    private static final Kernels K = Processor.KERNELS;

    /** The stiffness that C leaves out, where the Hessian's diagonal is 1. */
    static final double RIDGE = 0.1;

    /** Stiffer directions than this many ridges would be lost to single precision. */
    private static final double GREATEST_DAMPING = 1e4;

    /** The dense multiply-adds that take as long as two passes take over one block of the matrix. */
    private static final int PRODUCTS_PER_BLOCK = 600;

    private static final int VARIABLES_PER_SWEEP = 256;
    private static final int VARIABLES_IN_CACHE = 16;

    /** A smaller part of C is not worth waking a thread for. */
    private static final int ENTRIES_IN_PART = 150_000;

    private final CoarseRows rows;
    private final Cholesky factor;
    private final Parallel parallel;
    private final float[] qWeights;
    private final float[] yWeights;
    private final float[][] qParts;
    private final float[][] yParts;
    private final float[] lanes;

    CoarseMetric(CoarseRows rows, Parallel parallel) {
        this.rows = rows;
        this.parallel = parallel;
        qWeights = new float[rows.variables().length];
        yWeights = new float[qWeights.length];
        lanes = new float[qWeights.length * Kernels.SUMS];
        SymmetricMatrix gram = new SymmetricMatrix(rows.stride());
        int strips = rows.stride() / Kernels.PATCH_COLUMNS;
        parallel.forEach(strips, strip -> multiply((strips - 1 - strip) * Kernels.PATCH_COLUMNS, gram));
        double ridge = RIDGE;
        for (int row = 0; row < rows.stride(); row++) {
            ridge = Math.max(ridge, gram.diagonal(row) / GREATEST_DAMPING);
        }
        for (int row = 0; row < rows.stride(); row++) {
            gram.addToDiagonal(row, ridge);
        }
        factor = new Cholesky(gram, Parallel.SERIAL);
        int parts = Integer.highestOneBit(Math.max(1, rows.value().length / ENTRIES_IN_PART));
        qParts = new float[parts][factor.paddedSize()];
        yParts = new float[parts][factor.paddedSize()];
    }

    /** Returns the number of coarse rows whose factor costs about as much as two passes over the matrix. */
    static int affordableRows(FluenceProblem problem) {
        double blocksPerVariable =
                (double) problem.matrix().blocks() * problem.phaseGroups().size() / problem.variables();
        return (int) Math.min(problem.variables() / 2.0, Math.sqrt(PRODUCTS_PER_BLOCK * blocksPerVariable));
    }

    /** Fills one strip of columns of C C^T, down to the diagonal. */
    private void multiply(int firstColumn, SymmetricMatrix gram) {
        int stride = rows.stride();
        float[][] patches = new float[(firstColumn + Kernels.PATCH_COLUMNS) / Kernels.PATCH_ROWS]
                [Kernels.PATCH_ROWS * Kernels.PATCH_COLUMNS];
        for (int first = 0; first < rows.variables().length; first += VARIABLES_PER_SWEEP) {
            int depth = Math.min(VARIABLES_PER_SWEEP, rows.variables().length - first);
            for (int p = 0; p < patches.length; p++) {
                int at = first * stride;
                K.addPatch(rows.value(), at + p * Kernels.PATCH_ROWS, at + firstColumn, stride, depth, patches[p]);
            }
        }
        for (int row = 0; row < firstColumn + Kernels.PATCH_COLUMNS; row++) {
            System.arraycopy(
                    patches[row / Kernels.PATCH_ROWS],
                    row % Kernels.PATCH_ROWS * Kernels.PATCH_COLUMNS,
                    gram.stripe(row / SymmetricMatrix.SIDE),
                    SymmetricMatrix.rowOffset(row) + SymmetricMatrix.columnOffset(firstColumn),
                    Kernels.PATCH_COLUMNS);
        }
    }

    @Override
    public float apply(float[] q, float[] free, float[] y) {
        int[] variables = rows.variables();
        for (int i = 0; i < variables.length; i++) {
            qWeights[i] = q[variables[i]];
            yWeights[i] = y[variables[i]];
        }
        int parts = qParts.length;
        parallel.forEach(parts, this::restrict);
        for (int part = 1; part < parts; part++) {
            K.addScaled(qParts[0], 0, 1, qParts[part], 0, factor.paddedSize());
            K.addScaled(yParts[0], 0, 1, yParts[part], 0, factor.paddedSize());
        }
        float[] solved = yParts[0].clone();
        factor.solve(solved);
        factor.solve(qParts[0]);
        parallel.forEach(parts, part -> subtract(part, qParts[0], free, q));
        float plain = K.dot(y, 0, y, 0, y.length);
        return Math.max(plain - K.dot(yParts[0], 0, solved, 0, solved.length), 1e-5f * plain);
    }

    /** Multiplies one part of each vector by C. The second finds the entries in the cache. */
    private void restrict(int part) {
        Arrays.fill(qParts[part], 0);
        Arrays.fill(yParts[part], 0);
        int end = firstOf(part + 1);
        for (int from = firstOf(part); from < end; from += VARIABLES_IN_CACHE) {
            int to = Math.min(end, from + VARIABLES_IN_CACHE);
            K.combineRows(rows.value(), rows.stride(), qWeights, from, to, qParts[part]);
            K.combineRows(rows.value(), rows.stride(), yWeights, from, to, yParts[part]);
        }
    }

    private void subtract(int part, float[] coarse, float[] free, float[] q) {
        int[] variables = rows.variables();
        int end = firstOf(part + 1);
        K.dotRows(rows.value(), rows.stride(), coarse, firstOf(part), end, lanes);
        for (int i = firstOf(part); i < end; i++) {
            q[variables[i]] -= free[variables[i]] * Vectors.sumEight(lanes, i * Kernels.SUMS);
        }
    }

    private int firstOf(int part) {
        return (int) ((long) part * qWeights.length / qParts.length);
    }
}
