package org.beamwright.core.fluence.kernel;

import java.util.Arrays;
import org.beamwright.core.Internal;

/** The kernels in plain Java, which define the order of every sum. */
@Internal
public final class ScalarKernels implements Kernels {
    private static final int H = Tiles.HEIGHT;

    @Override
    public void addDose(Panel panel, int tile, float[] x, float[] z) {
        for (int block = panel.start(tile); block < panel.start(tile + 1); block++) {
            float fluence = x[panel.firstColumn() + panel.tiles().column()[block]];
            for (int row = 0; row < H; row++) {
                z[row] += panel.tiles().entry(block, row) * fluence;
            }
        }
    }

    @Override
    public void addDose(Panel panel, int tile, double[] x, double[] z) {
        double[] sums = new double[H];
        for (int block = panel.start(tile); block < panel.start(tile + 1); block++) {
            double fluence = x[panel.firstColumn() + panel.tiles().column()[block]];
            for (int row = 0; row < H; row++) {
                sums[row] += panel.tiles().entry(block, row) * fluence;
            }
        }
        for (int row = 0; row < H; row++) {
            z[tile * H + row] += sums[row];
        }
    }

    @Override
    public void addGradient(Panel panel, int tile, float[] y, float[] lanes) {
        Tiles tiles = panel.tiles();
        for (int block = panel.start(tile); block < panel.start(tile + 1); block++) {
            int at = (panel.firstColumn() + tiles.column()[block]) * SUMS;
            for (int lane = 0; lane < SUMS; lane++) {
                lanes[at + lane] += twoRows(tiles, block, lane, y) + twoRows(tiles, block, LANES + lane, y);
            }
        }
    }

    private static float twoRows(Tiles tiles, int block, int row, float[] y) {
        return tiles.entry(block, row) * y[row] + tiles.entry(block, row + SUMS) * y[row + SUMS];
    }

    @Override
    public void addGradient(Panel panel, int tile, double[] y, boolean squared, double[] lanes) {
        for (int block = panel.start(tile); block < panel.start(tile + 1); block++) {
            int at = (panel.firstColumn() + panel.tiles().column()[block]) * DOUBLE_SUMS;
            for (int lane = 0; lane < LANES; lane++) {
                double low = panel.tiles().entry(block, lane);
                double high = panel.tiles().entry(block, LANES + lane);
                lanes[at + lane % DOUBLE_SUMS] += (squared ? low * low : low) * y[tile * H + lane]
                        + (squared ? high * high : high) * y[tile * H + LANES + lane];
            }
        }
    }

    @Override
    public boolean penalise(QuadraticTerms terms, int tile, float[] z, float[] cost) {
        boolean active = false;
        Arrays.fill(cost, 0);
        for (int row = 0; row < H; row++) {
            float halfSlope = 0;
            float sum = 0;
            for (int slot = terms.start()[tile]; slot < terms.start()[tile + 1]; slot++) {
                int at = slot * H + row;
                float excess = Math.max(0, (z[row] - terms.threshold()[at]) * terms.signedRoot()[at]);
                halfSlope += excess * terms.signedRoot()[at];
                sum += excess * excess;
            }
            z[row] = 2 * halfSlope;
            cost[row % SUMS] += sum;
            active |= halfSlope != 0;
        }
        return active;
    }

    @Override
    public float dot(float[] a, int aFrom, float[] b, int bFrom, int length) {
        return Vectors.sumEight(dotByLane(a, aFrom, b, bFrom, length), 0);
    }

    @Override
    public void dotRows(float[] matrix, int stride, float[] vector, int from, int to, float[] lanes) {
        for (int row = from; row < to; row++) {
            System.arraycopy(dotByLane(matrix, row * stride, vector, 0, stride), 0, lanes, row * SUMS, SUMS);
        }
    }

    private static float[] dotByLane(float[] a, int aFrom, float[] b, int bFrom, int length) {
        float[] lanes = new float[SUMS];
        for (int first = 0; first < length; first += LANES) {
            for (int i = first; i < first + SUMS; i++) {
                lanes[i - first] += a[aFrom + i] * b[bFrom + i] + a[aFrom + i + SUMS] * b[bFrom + i + SUMS];
            }
        }
        return lanes;
    }

    @Override
    public void addScaled(float[] sum, int sumFrom, float factor, float[] addend, int addendFrom, int length) {
        for (int i = 0; i < length; i++) {
            sum[sumFrom + i] += factor * addend[addendFrom + i];
        }
    }

    @Override
    public void combineRows(float[] matrix, int stride, float[] weights, int from, int to, float[] sum) {
        for (int row = from; row < to; row++) {
            addScaled(sum, 0, weights[row], matrix, row * stride, stride);
        }
    }

    @Override
    public void addPatch(float[] matrix, int a, int b, int stride, int depth, float[] patch) {
        float[] sums = new float[patch.length];
        for (int k = 0; k < depth; k++) {
            for (int i = 0; i < PATCH_ROWS; i++) {
                addScaled(sums, i * PATCH_COLUMNS, matrix[a + k * stride + i], matrix, b + k * stride, PATCH_COLUMNS);
            }
        }
        addScaled(patch, 0, 1, sums, 0, patch.length);
    }
}
