package org.beamwright.core.fluence.kernel;

import java.util.Arrays;
import org.beamwright.core.Internal;

/** The kernels in plain Java: the fallback, and the oracle for the vector version. */
@Internal
public final class ScalarKernels implements Kernels {
    private static final int H = Tiles.HEIGHT;

    @Override
    public void addDose(Panel panel, int tile, float[] x, float[] z) {

        for (int block = panel.start(tile); block < panel.start(tile + 1); block++) {
            float fluence = x[panel.firstColumn() + panel.tiles().column()[block]];
            for (int lane = 0; lane < H; lane++) {
                z[lane] += panel.tiles().entry(block, lane) * fluence;
            }
        }
    }

    @Override
    public void addDose(Panel panel, int tile, double[] x, double[] z) {

        for (int block = panel.start(tile); block < panel.start(tile + 1); block++) {
            double fluence = x[panel.firstColumn() + panel.tiles().column()[block]];
            for (int lane = 0; lane < H; lane++) {
                z[tile * H + lane] += panel.tiles().entry(block, lane) * fluence;
            }
        }
    }

    @Override
    public void addGradient(Panel panel, int tile, float[] y, float[] lanes) {

        for (int block = panel.start(tile); block < panel.start(tile + 1); block++) {
            int at = (panel.firstColumn() + panel.tiles().column()[block]) * LANES;
            for (int lane = 0; lane < H; lane++) {
                lanes[at + lane % LANES] += panel.tiles().entry(block, lane) * y[lane];
            }
        }
    }

    @Override
    public void addGradient(Panel panel, int tile, double[] y, boolean squared, double[] lanes) {

        for (int block = panel.start(tile); block < panel.start(tile + 1); block++) {
            int at = (panel.firstColumn() + panel.tiles().column()[block]) * DOUBLE_LANES;
            for (int lane = 0; lane < H; lane++) {
                double entry = panel.tiles().entry(block, lane);
                lanes[at + lane % DOUBLE_LANES] += (squared ? entry * entry : entry) * y[tile * H + lane];
            }
        }
    }

    @Override
    public boolean penalise(QuadraticTerms terms, int tile, float[] z, float[] cost) {
        boolean active = false;
        Arrays.fill(cost, 0);
        for (int lane = 0; lane < H; lane++) {

            float slope = 0;

            for (int slot = terms.start()[tile]; slot < terms.start()[tile + 1]; slot++) {
                int at = slot * H + lane;
                float beyond = z[lane] - terms.threshold()[at];
                if (beyond * terms.side()[at] > 0) {
                    slope += 2 * terms.weight()[at] * beyond;
                    cost[lane % LANES] += terms.weight()[at] * beyond * beyond;
                }
            }
            z[lane] = slope;
            active |= slope != 0;
        }
        return active;
    }

    @Override
    public float dot(float[] a, int aFrom, float[] b, int bFrom, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += a[aFrom + i] * b[bFrom + i];
        }
        return (float) sum;
    }

    @Override
    public void addScaled(float[] sum, int sumFrom, float factor, float[] addend, int addendFrom, int length) {
        for (int i = 0; i < length; i++) {
            sum[sumFrom + i] += factor * addend[addendFrom + i];
        }
    }

    @Override
    public void multiply(float[] a, float[] b, float[] product) {
        for (int i = 0; i < product.length; i++) {
            product[i] = a[i] * b[i];
        }
    }

    @Override
    public void descend(float[] from, float reach, float[] direction, float[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = Math.max(0, from[i] - reach * direction[i]);
        }
    }

    @Override
    public void markFree(float[] x, float[] gradient, float[] free) {
        for (int i = 0; i < free.length; i++) {
            free[i] = x[i] > 0 || gradient[i] < 0 ? 1 : 0;
        }
    }

    @Override
    public void combineRows(float[] matrix, int stride, float[] weights, int column, float[] sum) {
        Arrays.fill(sum, column, column + PATCH_COLUMNS, 0);
        for (int row = 0; row < weights.length; row++) {
            addScaled(sum, column, weights[row], matrix, row * stride + column, PATCH_COLUMNS);
        }
    }

    @Override
    public void addPatch(float[] matrix, int a, int b, int stride, int depth, float[] patch) {
        for (int k = 0; k < depth; k++) {
            for (int i = 0; i < PATCH_ROWS; i++) {
                addScaled(patch, i * PATCH_COLUMNS, matrix[a + k * stride + i], matrix, b + k * stride, PATCH_COLUMNS);
            }
        }
    }
}
