package org.beamwright.core.fluence;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on the Vector API. A narrower processor covers a block of 16 in two or four sweeps. */
final class VectorKernels implements Kernels {
    private static final int H = Tiles.HEIGHT;
    private static final int BITS = Math.max(128, Math.min(512, FloatVector.SPECIES_PREFERRED.vectorBitSize()));
    private static final VectorSpecies<Float> F = FloatVector.SPECIES_MAX.withShape(VectorShape.forBitSize(BITS));

    private static final VectorSpecies<Double> D = F.withLanes(double.class);

    static boolean wideEnough() {
        return FloatVector.SPECIES_PREFERRED.vectorBitSize() >= 128;
    }

    @Override
    public void addDose(Panel panel, int tile, float[] x, float[] z) {
        float[] value = panel.tiles().value();
        int[] column = panel.tiles().column();
        int first = panel.firstColumn();
        int end = panel.start(tile + 1);
        for (int lane = 0; lane < H; lane += F.length()) {
            // Two sums hide the latency of the multiply-add.
            FloatVector even = FloatVector.fromArray(F, z, lane);
            FloatVector odd = FloatVector.zero(F);
            int block = panel.start(tile);
            for (; block < end - 1; block += 2) {
                even = FloatVector.fromArray(F, value, block * H + lane)
                        .fma(FloatVector.broadcast(F, x[first + column[block]]), even);
                odd = FloatVector.fromArray(F, value, (block + 1) * H + lane)
                        .fma(FloatVector.broadcast(F, x[first + column[block + 1]]), odd);
            }
            if (block < end) {
                even = FloatVector.fromArray(F, value, block * H + lane)
                        .fma(FloatVector.broadcast(F, x[first + column[block]]), even);
            }
            even.add(odd).intoArray(z, lane);
        }
    }

    @Override
    public void addDose(Panel panel, int tile, double[] x, double[] z) {
        float[] value = panel.tiles().value();
        int[] column = panel.tiles().column();
        int first = panel.firstColumn();
        int end = panel.start(tile + 1);
        for (int lane = 0; lane < DOUBLE_LANES; lane += D.length()) {
            DoubleVector low = DoubleVector.fromArray(D, z, tile * H + lane);
            DoubleVector high = DoubleVector.fromArray(D, z, tile * H + DOUBLE_LANES + lane);
            for (int block = panel.start(tile); block < end; block++) {
                DoubleVector fluence = DoubleVector.broadcast(D, x[first + column[block]]);
                low = widen(value, block * H + lane).fma(fluence, low);
                high = widen(value, block * H + DOUBLE_LANES + lane).fma(fluence, high);
            }
            low.intoArray(z, tile * H + lane);
            high.intoArray(z, tile * H + DOUBLE_LANES + lane);
        }
    }

    @Override
    public void addGradient(Panel panel, int tile, float[] y, float[] lanes) {
        float[] value = panel.tiles().value();
        int[] column = panel.tiles().column();
        int first = panel.firstColumn();
        int end = panel.start(tile + 1);
        for (int lane = 0; lane < H; lane += F.length()) {
            FloatVector slope = FloatVector.fromArray(F, y, lane);
            for (int block = panel.start(tile); block < end; block++) {
                int at = (first + column[block]) * H + lane;
                FloatVector.fromArray(F, value, block * H + lane)
                        .fma(slope, FloatVector.fromArray(F, lanes, at))
                        .intoArray(lanes, at);
            }
        }
    }

    @Override
    public void addGradient(Panel panel, int tile, double[] y, boolean squared, double[] lanes) {
        for (int lane = 0; lane < DOUBLE_LANES; lane += D.length()) {
            if (squared) {
                addSquares(panel, tile, lane, y, lanes);
            } else {
                addEntries(panel, tile, lane, y, lanes);
            }
        }
    }

    private static void addEntries(Panel panel, int tile, int lane, double[] y, double[] lanes) {
        float[] value = panel.tiles().value();
        int[] column = panel.tiles().column();
        int end = panel.start(tile + 1);
        DoubleVector low = DoubleVector.fromArray(D, y, tile * H + lane);
        DoubleVector high = DoubleVector.fromArray(D, y, tile * H + DOUBLE_LANES + lane);
        for (int block = panel.start(tile); block < end; block++) {
            int at = (panel.firstColumn() + column[block]) * DOUBLE_LANES + lane;
            DoubleVector sum = widen(value, block * H + lane).fma(low, DoubleVector.fromArray(D, lanes, at));
            widen(value, block * H + DOUBLE_LANES + lane).fma(high, sum).intoArray(lanes, at);
        }
    }

    private static void addSquares(Panel panel, int tile, int lane, double[] y, double[] lanes) {
        float[] value = panel.tiles().value();
        int[] column = panel.tiles().column();
        int end = panel.start(tile + 1);
        DoubleVector low = DoubleVector.fromArray(D, y, tile * H + lane);
        DoubleVector high = DoubleVector.fromArray(D, y, tile * H + DOUBLE_LANES + lane);
        for (int block = panel.start(tile); block < end; block++) {
            int at = (panel.firstColumn() + column[block]) * DOUBLE_LANES + lane;
            DoubleVector a = widen(value, block * H + lane);
            DoubleVector b = widen(value, block * H + DOUBLE_LANES + lane);
            b.mul(b)
                    .fma(high, a.mul(a).fma(low, DoubleVector.fromArray(D, lanes, at)))
                    .intoArray(lanes, at);
        }
    }

    /** Loads a whole vector and uses half, because a second float species would make the JIT box vectors everywhere. */
    private static DoubleVector widen(float[] value, int at) {
        return (DoubleVector) FloatVector.fromArray(F, value, at).convert(VectorOperators.F2D, 0);
    }

    @Override
    public boolean penalise(QuadraticTerms terms, int tile, float[] z, float[] cost) {
        boolean active = false;
        for (int lane = 0; lane < H; lane += F.length()) {
            FloatVector dose = FloatVector.fromArray(F, z, lane);
            FloatVector zero = FloatVector.zero(F);
            FloatVector halfSlope = zero;
            FloatVector sum = zero;
            for (int slot = terms.start()[tile]; slot < terms.start()[tile + 1]; slot++) {
                int at = slot * H + lane;
                FloatVector side = FloatVector.fromArray(F, terms.side(), at);
                FloatVector excess = dose.sub(FloatVector.fromArray(F, terms.threshold(), at))
                        .mul(side)
                        .max(zero);
                FloatVector weighted = excess.mul(FloatVector.fromArray(F, terms.weight(), at));
                halfSlope = weighted.fma(side, halfSlope);
                sum = weighted.fma(excess, sum);
            }
            halfSlope.add(halfSlope).intoArray(z, lane);
            sum.intoArray(cost, lane);
            active |= halfSlope.compare(VectorOperators.NE, zero).anyTrue();
        }
        return active;
    }

    @Override
    public float dot(float[] a, int aFrom, float[] b, int bFrom, int length) {
        float[] lanes = new float[H];
        for (int lane = 0; lane < H; lane += F.length()) {
            FloatVector sum = FloatVector.zero(F);
            for (int i = lane; i < length; i += H) {
                sum = FloatVector.fromArray(F, a, aFrom + i).fma(FloatVector.fromArray(F, b, bFrom + i), sum);
            }
            sum.intoArray(lanes, lane);
        }
        return Vectors.sumBlock(lanes, 0);
    }

    @Override
    public void addScaled(float[] sum, int sumFrom, float factor, float[] addend, int addendFrom, int length) {
        FloatVector scale = FloatVector.broadcast(F, factor);
        for (int i = 0; i < length; i += F.length()) {
            FloatVector.fromArray(F, addend, addendFrom + i)
                    .fma(scale, FloatVector.fromArray(F, sum, sumFrom + i))
                    .intoArray(sum, sumFrom + i);
        }
    }

    @Override
    public void multiply(float[] a, float[] b, float[] product) {
        for (int i = 0; i < product.length; i += F.length()) {
            FloatVector.fromArray(F, a, i).mul(FloatVector.fromArray(F, b, i)).intoArray(product, i);
        }
    }

    @Override
    public void addPatch(float[] matrix, int a, int b, int stride, int depth, float[] patch) {
        for (int j = 0; j < PATCH_COLUMNS; j += 2 * F.length()) {
            addStrip(matrix, a, b + j, stride, depth, patch, j);
        }
    }

    /** Spelt out so that the sums stay in registers. With more than eight, the JIT takes seconds over it or gives up. */
    private static void addStrip(float[] matrix, int a, int b, int stride, int depth, float[] patch, int j) {
        int w = F.length();
        FloatVector c00 = FloatVector.zero(F);
        FloatVector c01 = FloatVector.zero(F);
        FloatVector c10 = FloatVector.zero(F);
        FloatVector c11 = FloatVector.zero(F);
        FloatVector c20 = FloatVector.zero(F);
        FloatVector c21 = FloatVector.zero(F);
        FloatVector c30 = FloatVector.zero(F);
        FloatVector c31 = FloatVector.zero(F);
        for (int k = 0; k < depth; k++) {
            int row = k * stride;
            FloatVector b0 = FloatVector.fromArray(F, matrix, row + b);
            FloatVector b1 = FloatVector.fromArray(F, matrix, row + b + w);
            FloatVector a0 = FloatVector.broadcast(F, matrix[row + a]);
            c00 = a0.fma(b0, c00);
            c01 = a0.fma(b1, c01);
            FloatVector a1 = FloatVector.broadcast(F, matrix[row + a + 1]);
            c10 = a1.fma(b0, c10);
            c11 = a1.fma(b1, c11);
            FloatVector a2 = FloatVector.broadcast(F, matrix[row + a + 2]);
            c20 = a2.fma(b0, c20);
            c21 = a2.fma(b1, c21);
            FloatVector a3 = FloatVector.broadcast(F, matrix[row + a + 3]);
            c30 = a3.fma(b0, c30);
            c31 = a3.fma(b1, c31);
        }
        FloatVector.fromArray(F, patch, j).add(c00).intoArray(patch, j);
        FloatVector.fromArray(F, patch, j + w).add(c01).intoArray(patch, j + w);
        FloatVector.fromArray(F, patch, PATCH_COLUMNS + j).add(c10).intoArray(patch, PATCH_COLUMNS + j);
        FloatVector.fromArray(F, patch, PATCH_COLUMNS + j + w).add(c11).intoArray(patch, PATCH_COLUMNS + j + w);
        FloatVector.fromArray(F, patch, 2 * PATCH_COLUMNS + j).add(c20).intoArray(patch, 2 * PATCH_COLUMNS + j);
        FloatVector.fromArray(F, patch, 2 * PATCH_COLUMNS + j + w).add(c21).intoArray(patch, 2 * PATCH_COLUMNS + j + w);
        FloatVector.fromArray(F, patch, 3 * PATCH_COLUMNS + j).add(c30).intoArray(patch, 3 * PATCH_COLUMNS + j);
        FloatVector.fromArray(F, patch, 3 * PATCH_COLUMNS + j + w).add(c31).intoArray(patch, 3 * PATCH_COLUMNS + j + w);
    }
}
