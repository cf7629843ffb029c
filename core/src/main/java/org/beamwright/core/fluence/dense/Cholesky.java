package org.beamwright.core.fluence.dense;

import static org.beamwright.core.fluence.dense.SymmetricMatrix.AREA;
import static org.beamwright.core.fluence.dense.SymmetricMatrix.SIDE;

import java.util.Arrays;
import org.beamwright.core.Internal;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.kernel.Kernels;
import org.beamwright.core.fluence.kernel.Processor;

/**
 * The factor U of U^T U for a matrix whose diagonal is about 1. It only preconditions, so single precision is enough,
 * and a pivot lost to rounding is replaced rather than refused.
 */
@Internal
public final class Cholesky {
    private static final Kernels K = Processor.KERNELS;
    private static final float SMALLEST_PIVOT = 1e-7f;

    /** U without its diagonal, so that whole rows of a diagonal block can be used. */
    private final SymmetricMatrix upper;

    private final float[] inverseDiagonal;

    /** Overwrites the matrix. */
    public Cholesky(SymmetricMatrix matrix, Parallel parallel) {
        upper = matrix;
        inverseDiagonal = new float[matrix.paddedSize()];
        for (int i = 0; i < matrix.stripes(); i++) {
            int stripe = i;
            int blocks = matrix.stripes() - stripe;
            parallel.forEach(blocks, block -> subtractEarlierStripes(stripe, block));
            factorDiagonalBlock(stripe);
            parallel.forEach(blocks - 1, block -> divideByDiagonalBlock(stripe, block + 1));
        }
    }

    private void subtractEarlierStripes(int stripe, int block) {
        int perRow = SIDE / Kernels.PATCH_ROWS;
        float[][] patches = new float[AREA / (Kernels.PATCH_ROWS * Kernels.PATCH_COLUMNS)]
                [Kernels.PATCH_ROWS * Kernels.PATCH_COLUMNS];
        for (int earlier = 0; earlier < stripe; earlier++) {
            for (int p = 0; p < patches.length; p++) {
                int a = (stripe - earlier) * AREA + p % perRow * Kernels.PATCH_ROWS;
                int b = (stripe + block - earlier) * AREA + p / perRow * Kernels.PATCH_COLUMNS;
                K.addPatch(upper.stripe(earlier), a, b, SIDE, SIDE, patches[p]);
            }
        }
        for (int p = 0; p < patches.length; p++) {
            int corner = block * AREA + p % perRow * Kernels.PATCH_ROWS * SIDE + p / perRow * Kernels.PATCH_COLUMNS;
            for (int i = 0; i < Kernels.PATCH_ROWS; i++) {
                K.addScaled(
                        upper.stripe(stripe),
                        corner + i * SIDE,
                        -1,
                        patches[p],
                        i * Kernels.PATCH_COLUMNS,
                        Kernels.PATCH_COLUMNS);
            }
        }
    }

    private void factorDiagonalBlock(int stripe) {
        float[] u = upper.stripe(stripe);
        for (int row = 0; row < SIDE; row++) {
            int at = row * SIDE;
            float inverse = u[at + row] > SMALLEST_PIVOT ? (float) (1 / Math.sqrt(u[at + row])) : 1;
            inverseDiagonal[stripe * SIDE + row] = inverse;
            Arrays.fill(u, at, at + row + 1, 0);
            for (int j = row + 1; j < SIDE; j++) {
                u[at + j] *= inverse;
            }
            for (int below = row + 1; below < SIDE; below++) {
                K.addScaled(u, below * SIDE, -u[at + below], u, at, SIDE);
            }
        }
    }

    private void divideByDiagonalBlock(int stripe, int block) {
        float[] u = upper.stripe(stripe);
        for (int row = 0; row < SIDE; row++) {
            int at = block * AREA + row * SIDE;
            float inverse = inverseDiagonal[stripe * SIDE + row];
            for (int j = 0; j < SIDE; j++) {
                u[at + j] *= inverse;
            }
            for (int below = row + 1; below < SIDE; below++) {
                K.addScaled(u, block * AREA + below * SIDE, -u[row * SIDE + below], u, at, SIDE);
            }
        }
    }

    public int paddedSize() {
        return inverseDiagonal.length;
    }

    /** Overwrites b with the solution of U^T U x = b. */
    public void solve(float[] b) {
        for (int i = 0; i < upper.stripes(); i++) {
            float[] u = upper.stripe(i);
            for (int at = 0; at < u.length; at += SIDE) {
                int row = SymmetricMatrix.rowAt(i, at);
                if (at < AREA) {
                    b[row] *= inverseDiagonal[row];
                }
                K.addScaled(b, SymmetricMatrix.columnAt(i, at), -b[row], u, at, SIDE);
            }
        }
        for (int i = upper.stripes() - 1; i >= 0; i--) {
            float[] u = upper.stripe(i);
            for (int at = u.length - SIDE; at >= 0; at -= SIDE) {
                int row = SymmetricMatrix.rowAt(i, at);
                b[row] -= K.dot(u, at, b, SymmetricMatrix.columnAt(i, at), SIDE);
                if (at < AREA) {
                    b[row] *= inverseDiagonal[row];
                }
            }
        }
    }
}
