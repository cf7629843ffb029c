package org.beamwright.core.fluence;

/** The kernels in plain Java: the fallback, and the oracle for the vector version. */
final class ScalarKernels implements Kernels {
    private static final int H = Tiles.HEIGHT;

    @Override
    public void addDose(Panel panel, int tile, float[] x, float[] z) {
        float[] value = panel.tiles().value();
        for (int block = panel.start(tile); block < panel.start(tile + 1); block++) {
            float fluence = x[panel.firstColumn() + panel.tiles().column()[block]];
            for (int lane = 0; lane < H; lane++) {
                z[lane] += value[block * H + lane] * fluence;
            }
        }
    }

    @Override
    public void addDose(Panel panel, int tile, double[] x, double[] z) {
        float[] value = panel.tiles().value();
        for (int block = panel.start(tile); block < panel.start(tile + 1); block++) {
            double fluence = x[panel.firstColumn() + panel.tiles().column()[block]];
            for (int lane = 0; lane < H; lane++) {
                z[tile * H + lane] += value[block * H + lane] * fluence;
            }
        }
    }

    @Override
    public void addGradient(Panel panel, int tile, float[] y, float[] lanes) {
        float[] value = panel.tiles().value();
        for (int block = panel.start(tile); block < panel.start(tile + 1); block++) {
            int at = (panel.firstColumn() + panel.tiles().column()[block]) * H;
            for (int lane = 0; lane < H; lane++) {
                lanes[at + lane] += value[block * H + lane] * y[lane];
            }
        }
    }

    @Override
    public void addGradient(Panel panel, int tile, double[] y, boolean squared, double[] lanes) {
        float[] value = panel.tiles().value();
        for (int block = panel.start(tile); block < panel.start(tile + 1); block++) {
            int at = (panel.firstColumn() + panel.tiles().column()[block]) * DOUBLE_LANES;
            for (int lane = 0; lane < H; lane++) {
                double entry = value[block * H + lane];
                lanes[at + lane % DOUBLE_LANES] += (squared ? entry * entry : entry) * y[tile * H + lane];
            }
        }
    }

    @Override
    public boolean penalise(QuadraticTerms terms, int tile, float[] z, float[] cost) {
        boolean active = false;
        for (int lane = 0; lane < H; lane++) {

            float slope = 0;
            cost[lane] = 0;
            for (int slot = terms.start()[tile]; slot < terms.start()[tile + 1]; slot++) {
                int at = slot * H + lane;
                float beyond = z[lane] - terms.threshold()[at];
                if (beyond * terms.side()[at] > 0) {
                    slope += 2 * terms.weight()[at] * beyond;
                    cost[lane] += terms.weight()[at] * beyond * beyond;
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
    public void addPatch(float[] matrix, int a, int b, int stride, int depth, float[] patch) {
        for (int k = 0; k < depth; k++) {
            for (int i = 0; i < PATCH_ROWS; i++) {
                addScaled(patch, i * PATCH_COLUMNS, matrix[a + k * stride + i], matrix, b + k * stride, PATCH_COLUMNS);
            }
        }
    }
}
