package org.beamwright.core.fluence.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.beamwright.core.Internal;

/**
 * The kernels on the Vector API. A narrower processor covers a block in two or four sweeps.
 *
 * <p>Java 17 keeps vectors in registers only while each element type has one species in the whole process, the methods
 * are short, and a sum from a loop is passed as an argument, never called on. Otherwise they run a hundred times slower.
 */
@Internal
public final class VectorKernels implements Kernels {
    private static final int H = Tiles.HEIGHT;
    private static final int BITS = Math.max(128, Math.min(512, FloatVector.SPECIES_PREFERRED.vectorBitSize()));
    private static final VectorSpecies<Float> F = FloatVector.SPECIES_MAX.withShape(VectorShape.forBitSize(BITS));

    private static final VectorSpecies<Integer> I = F.withLanes(int.class);
    private static final VectorSpecies<Double> D = F.withLanes(double.class);

    static boolean wideEnough() {
        return FloatVector.SPECIES_PREFERRED.vectorBitSize() >= 128;
    }

    @Override
    public void addDose(Panel panel, int tile, float[] x, float[] z) {
        int[] words = panel.tiles().words();
        int[] column = panel.tiles().column();
        int first = panel.firstColumn();
        int end = panel.start(tile + 1);
        for (int lane = 0; lane < LANES; lane += F.length()) {
            FloatVector low = FloatVector.zero(F);
            FloatVector high = FloatVector.zero(F);
            for (int block = panel.start(tile); block < end; block++) {
                IntVector pairs = IntVector.fromArray(I, words, block * LANES + lane);
                FloatVector fluence = FloatVector.broadcast(F, x[first + column[block]]);
                low = lower(pairs).fma(fluence, low);
                high = upper(pairs).fma(fluence, high);
            }
            FloatVector.fromArray(F, z, lane).add(low).intoArray(z, lane);
            FloatVector.fromArray(F, z, LANES + lane).add(high).intoArray(z, LANES + lane);
        }
    }

    @Override
    public void addDose(Panel panel, int tile, double[] x, double[] z) {
        int[] words = panel.tiles().words();
        int[] column = panel.tiles().column();
        int first = panel.firstColumn();
        int end = panel.start(tile + 1);
        for (int lane = 0; lane < LANES; lane += D.length()) {
            DoubleVector low = DoubleVector.zero(D);
            DoubleVector high = DoubleVector.zero(D);
            for (int block = panel.start(tile); block < end; block++) {
                IntVector pairs = IntVector.fromArray(I, words, block * LANES + lane);
                DoubleVector fluence = DoubleVector.broadcast(D, x[first + column[block]]);
                low = widen(lower(pairs)).fma(fluence, low);
                high = widen(upper(pairs)).fma(fluence, high);
            }
            int at = tile * H + lane;
            DoubleVector.fromArray(D, z, at).add(low).intoArray(z, at);
            DoubleVector.fromArray(D, z, at + LANES).add(high).intoArray(z, at + LANES);
        }
    }

    @Override
    public void addGradient(Panel panel, int tile, float[] y, float[] lanes) {
        int[] words = panel.tiles().words();
        int[] column = panel.tiles().column();
        int first = panel.firstColumn();
        int end = panel.start(tile + 1);
        for (int lane = 0; lane < LANES; lane += F.length()) {
            FloatVector low = FloatVector.fromArray(F, y, lane);
            FloatVector high = FloatVector.fromArray(F, y, LANES + lane);
            for (int block = panel.start(tile); block < end; block++) {
                IntVector pairs = IntVector.fromArray(I, words, block * LANES + lane);
                int at = (first + column[block]) * LANES + lane;
                upper(pairs)
                        .fma(high, lower(pairs).fma(low, FloatVector.fromArray(F, lanes, at)))
                        .intoArray(lanes, at);
            }
        }
    }

    @Override
    public void addGradient(Panel panel, int tile, double[] y, boolean squared, double[] lanes) {
        for (int lane = 0; lane < LANES; lane += D.length()) {
            if (squared) {
                addSquares(panel, tile, lane, y, lanes);
            } else {
                addEntries(panel, tile, lane, y, lanes);
            }
        }
    }

    private static void addEntries(Panel panel, int tile, int lane, double[] y, double[] lanes) {
        int[] words = panel.tiles().words();
        int[] column = panel.tiles().column();
        int offset = panel.firstColumn() * DOUBLE_LANES + lane % DOUBLE_LANES;
        int end = panel.start(tile + 1);
        DoubleVector low = DoubleVector.fromArray(D, y, tile * H + lane);
        DoubleVector high = DoubleVector.fromArray(D, y, tile * H + LANES + lane);
        for (int block = panel.start(tile); block < end; block++) {
            IntVector pairs = IntVector.fromArray(I, words, block * LANES + lane);
            int at = offset + column[block] * DOUBLE_LANES;
            DoubleVector sum = widen(lower(pairs)).fma(low, DoubleVector.fromArray(D, lanes, at));
            widen(upper(pairs)).fma(high, sum).intoArray(lanes, at);
        }
    }

    private static void addSquares(Panel panel, int tile, int lane, double[] y, double[] lanes) {
        int[] words = panel.tiles().words();
        int[] column = panel.tiles().column();
        int offset = panel.firstColumn() * DOUBLE_LANES + lane % DOUBLE_LANES;
        int end = panel.start(tile + 1);
        DoubleVector low = DoubleVector.fromArray(D, y, tile * H + lane);
        DoubleVector high = DoubleVector.fromArray(D, y, tile * H + LANES + lane);
        for (int block = panel.start(tile); block < end; block++) {
            IntVector pairs = IntVector.fromArray(I, words, block * LANES + lane);
            int at = offset + column[block] * DOUBLE_LANES;
            DoubleVector a = widen(lower(pairs));
            DoubleVector b = widen(upper(pairs));
            b.mul(b)
                    .fma(high, a.mul(a).fma(low, DoubleVector.fromArray(D, lanes, at)))
                    .intoArray(lanes, at);
        }
    }

    private static FloatVector lower(IntVector pairs) {
        return pairs.lanewise(VectorOperators.LSHL, 16).reinterpretAsFloats();
    }

    private static FloatVector upper(IntVector pairs) {
        return pairs.and(Tiles.UPPER_HALF).reinterpretAsFloats();
    }

    /** Returns the first half of the lanes as doubles. */
    private static DoubleVector widen(FloatVector values) {
        return (DoubleVector) values.convert(VectorOperators.F2D, 0);
    }

    @Override
    public boolean penalise(QuadraticTerms terms, int tile, float[] z, float[] cost) {
        FloatVector zero = FloatVector.zero(F);
        for (int lane = 0; lane < LANES; lane += F.length()) {
            zero.intoArray(cost, lane);
        }
        boolean active = false;
        for (int row = 0; row < H; row += F.length()) {
            FloatVector dose = FloatVector.fromArray(F, z, row);
            FloatVector halfSlope = zero;
            FloatVector sum = zero;
            for (int slot = terms.start()[tile]; slot < terms.start()[tile + 1]; slot++) {
                int at = slot * H + row;
                FloatVector side = FloatVector.fromArray(F, terms.side(), at);
                FloatVector excess = dose.sub(FloatVector.fromArray(F, terms.threshold(), at))
                        .mul(side)
                        .max(zero);
                FloatVector weighted = excess.mul(FloatVector.fromArray(F, terms.weight(), at));
                halfSlope = weighted.fma(side, halfSlope);
                sum = weighted.fma(excess, sum);
            }
            FloatVector.broadcast(F, 2).mul(halfSlope).intoArray(z, row);
            FloatVector.fromArray(F, cost, row % LANES).add(sum).intoArray(cost, row % LANES);
            active |= zero.compare(VectorOperators.NE, halfSlope).anyTrue();
        }
        return active;
    }

    @Override
    public float dot(float[] a, int aFrom, float[] b, int bFrom, int length) {
        float[] lanes = new float[LANES];
        for (int lane = 0; lane < LANES; lane += F.length()) {
            FloatVector sum = FloatVector.zero(F);
            for (int i = lane; i < length; i += LANES) {
                sum = FloatVector.fromArray(F, a, aFrom + i).fma(FloatVector.fromArray(F, b, bFrom + i), sum);
            }
            FloatVector.zero(F).add(sum).intoArray(lanes, lane);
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
    public void descend(float[] from, float reach, float[] direction, float[] to) {
        FloatVector back = FloatVector.broadcast(F, -reach);
        for (int i = 0; i < to.length; i += F.length()) {
            FloatVector.fromArray(F, direction, i)
                    .fma(back, FloatVector.fromArray(F, from, i))
                    .max(FloatVector.zero(F))
                    .intoArray(to, i);
        }
    }

    @Override
    public void markFree(float[] x, float[] gradient, float[] free) {
        FloatVector zero = FloatVector.zero(F);
        FloatVector one = FloatVector.broadcast(F, 1);
        for (int i = 0; i < free.length; i += F.length()) {
            FloatVector reason = zero.sub(FloatVector.fromArray(F, gradient, i)).max(FloatVector.fromArray(F, x, i));
            zero.blend(one, zero.compare(VectorOperators.LT, reason)).intoArray(free, i);
        }
    }

    @Override
    public void combineRows(float[] matrix, int stride, float[] weights, int column, float[] sum) {
        for (int j = column; j < column + LANES; j += F.length()) {
            FloatVector left = FloatVector.zero(F);
            FloatVector right = FloatVector.zero(F);
            for (int row = 0; row < weights.length; row++) {
                FloatVector weight = FloatVector.broadcast(F, weights[row]);
                left = FloatVector.fromArray(F, matrix, row * stride + j).fma(weight, left);
                right = FloatVector.fromArray(F, matrix, row * stride + j + LANES)
                        .fma(weight, right);
            }
            FloatVector.zero(F).add(left).intoArray(sum, j);
            FloatVector.zero(F).add(right).intoArray(sum, j + LANES);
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
