package org.beamwright.core.fluence.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.beamwright.core.Internal;

/**
 * The kernels on the Vector API, with vectors of 256 bits. A narrower processor takes twice the sweeps.
 *
 * <p>Java 17 keeps vectors in registers only while each element type has one species in the whole process, the methods
 * are short, and a sum from a loop is passed as an argument, never called on. Otherwise they run a hundred times slower.
 */
@Internal
public final class VectorKernels implements Kernels {
    private static final int H = Tiles.HEIGHT;
    private static final int BITS = Math.max(128, Math.min(256, FloatVector.SPECIES_PREFERRED.vectorBitSize()));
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
        for (int lane = 0; lane < SUMS; lane += F.length()) {
            FloatVector z0 = FloatVector.fromArray(F, z, lane);
            FloatVector z1 = FloatVector.fromArray(F, z, SUMS + lane);
            FloatVector z2 = FloatVector.fromArray(F, z, 2 * SUMS + lane);
            FloatVector z3 = FloatVector.fromArray(F, z, 3 * SUMS + lane);
            for (int block = panel.start(tile); block < end; block++) {
                IntVector front = IntVector.fromArray(I, words, block * LANES + lane);
                IntVector back = IntVector.fromArray(I, words, block * LANES + SUMS + lane);
                FloatVector fluence = FloatVector.broadcast(F, x[first + column[block]]);
                z0 = lower(front).mul(fluence).add(z0);
                z1 = lower(back).mul(fluence).add(z1);
                z2 = upper(front).mul(fluence).add(z2);
                z3 = upper(back).mul(fluence).add(z3);
            }
            store(z0, z, lane);
            store(z1, z, SUMS + lane);
            store(z2, z, 2 * SUMS + lane);
            store(z3, z, 3 * SUMS + lane);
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
                low = widen(lower(pairs)).mul(fluence).add(low);
                high = widen(upper(pairs)).mul(fluence).add(high);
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
        for (int lane = 0; lane < SUMS; lane += F.length()) {
            FloatVector y0 = FloatVector.fromArray(F, y, lane);
            FloatVector y1 = FloatVector.fromArray(F, y, SUMS + lane);
            FloatVector y2 = FloatVector.fromArray(F, y, 2 * SUMS + lane);
            FloatVector y3 = FloatVector.fromArray(F, y, 3 * SUMS + lane);
            for (int block = panel.start(tile); block < end; block++) {
                IntVector front = IntVector.fromArray(I, words, block * LANES + lane);
                IntVector back = IntVector.fromArray(I, words, block * LANES + SUMS + lane);
                int at = (first + column[block]) * SUMS + lane;
                lower(front)
                        .mul(y0)
                        .add(lower(back).mul(y1))
                        .add(upper(front).mul(y2).add(upper(back).mul(y3)))
                        .add(FloatVector.fromArray(F, lanes, at))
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
        int offset = panel.firstColumn() * DOUBLE_SUMS + lane % DOUBLE_SUMS;
        int end = panel.start(tile + 1);
        DoubleVector low = DoubleVector.fromArray(D, y, tile * H + lane);
        DoubleVector high = DoubleVector.fromArray(D, y, tile * H + LANES + lane);
        for (int block = panel.start(tile); block < end; block++) {
            IntVector pairs = IntVector.fromArray(I, words, block * LANES + lane);
            int at = offset + column[block] * DOUBLE_SUMS;
            widen(lower(pairs))
                    .mul(low)
                    .add(widen(upper(pairs)).mul(high))
                    .add(DoubleVector.fromArray(D, lanes, at))
                    .intoArray(lanes, at);
        }
    }

    private static void addSquares(Panel panel, int tile, int lane, double[] y, double[] lanes) {
        int[] words = panel.tiles().words();
        int[] column = panel.tiles().column();
        int offset = panel.firstColumn() * DOUBLE_SUMS + lane % DOUBLE_SUMS;
        int end = panel.start(tile + 1);
        DoubleVector low = DoubleVector.fromArray(D, y, tile * H + lane);
        DoubleVector high = DoubleVector.fromArray(D, y, tile * H + LANES + lane);
        for (int block = panel.start(tile); block < end; block++) {
            IntVector pairs = IntVector.fromArray(I, words, block * LANES + lane);
            int at = offset + column[block] * DOUBLE_SUMS;
            DoubleVector a = widen(lower(pairs));
            DoubleVector b = widen(upper(pairs));
            a.mul(a)
                    .mul(low)
                    .add(b.mul(b).mul(high))
                    .add(DoubleVector.fromArray(D, lanes, at))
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

    private static void store(FloatVector sum, float[] array, int at) {
        FloatVector.zero(F).add(sum).intoArray(array, at);
    }

    @Override
    public boolean penalise(QuadraticTerms terms, int tile, float[] z, float[] cost) {
        FloatVector zero = FloatVector.zero(F);
        for (int lane = 0; lane < SUMS; lane += F.length()) {
            zero.intoArray(cost, lane);
        }
        boolean active = false;
        for (int row = 0; row < H; row += F.length()) {
            FloatVector dose = FloatVector.fromArray(F, z, row);
            FloatVector halfSlope = zero;
            FloatVector sum = zero;
            for (int slot = terms.start()[tile]; slot < terms.start()[tile + 1]; slot++) {
                int at = slot * H + row;
                FloatVector root = FloatVector.fromArray(F, terms.signedRoot(), at);
                FloatVector excess = positivePart(dose.sub(FloatVector.fromArray(F, terms.threshold(), at))
                        .mul(root));
                halfSlope = excess.mul(root).add(halfSlope);
                sum = excess.mul(excess).add(sum);
            }
            FloatVector.broadcast(F, 2).mul(halfSlope).intoArray(z, row);
            FloatVector.fromArray(F, cost, row % SUMS).add(sum).intoArray(cost, row % SUMS);
            active |= zero.compare(VectorOperators.NE, halfSlope).anyTrue();
        }
        return active;
    }

    /** A float has the sign of its bits, and the maximum of integers is one instruction where that of floats is six. */
    private static FloatVector positivePart(FloatVector values) {
        return values.reinterpretAsInts().max(IntVector.zero(I)).reinterpretAsFloats();
    }

    @Override
    public float dot(float[] a, int aFrom, float[] b, int bFrom, int length) {
        float[] lanes = new float[SUMS];
        dotByLane(a, aFrom, b, bFrom, length, lanes, 0);
        return Vectors.sumEight(lanes, 0);
    }

    @Override
    public void dotRows(float[] matrix, int stride, float[] vector, int from, int to, float[] lanes) {
        for (int row = to - 1; row >= from; row--) {
            dotByLane(matrix, row * stride, vector, 0, stride, lanes, row * SUMS);
        }
    }

    private static void dotByLane(float[] a, int aFrom, float[] b, int bFrom, int length, float[] lanes, int at) {
        for (int lane = 0; lane < SUMS; lane += F.length()) {
            FloatVector sum = FloatVector.zero(F);
            for (int i = lane; i < length; i += LANES) {
                sum = product(a, aFrom + i, b, bFrom + i)
                        .add(product(a, aFrom + i + SUMS, b, bFrom + i + SUMS))
                        .add(sum);
            }
            store(sum, lanes, at + lane);
        }
    }

    private static FloatVector product(float[] a, int aAt, float[] b, int bAt) {
        return FloatVector.fromArray(F, a, aAt).mul(FloatVector.fromArray(F, b, bAt));
    }

    @Override
    public void addScaled(float[] sum, int sumFrom, float factor, float[] addend, int addendFrom, int length) {
        FloatVector scale = FloatVector.broadcast(F, factor);
        for (int i = 0; i < length; i += F.length()) {
            FloatVector.fromArray(F, addend, addendFrom + i)
                    .mul(scale)
                    .add(FloatVector.fromArray(F, sum, sumFrom + i))
                    .intoArray(sum, sumFrom + i);
        }
    }

    @Override
    public void combineRows(float[] matrix, int stride, float[] weights, int from, int to, float[] sum) {
        for (int column = 0; column < stride; column += PATCH_COLUMNS) {
            for (int j = column; j < column + SUMS; j += F.length()) {
                FloatVector s0 = FloatVector.fromArray(F, sum, j);
                FloatVector s1 = FloatVector.fromArray(F, sum, j + SUMS);
                FloatVector s2 = FloatVector.fromArray(F, sum, j + 2 * SUMS);
                FloatVector s3 = FloatVector.fromArray(F, sum, j + 3 * SUMS);
                for (int row = from; row < to; row++) {
                    FloatVector weight = FloatVector.broadcast(F, weights[row]);
                    int at = row * stride + j;
                    s0 = FloatVector.fromArray(F, matrix, at).mul(weight).add(s0);
                    s1 = FloatVector.fromArray(F, matrix, at + SUMS).mul(weight).add(s1);
                    s2 = FloatVector.fromArray(F, matrix, at + 2 * SUMS)
                            .mul(weight)
                            .add(s2);
                    s3 = FloatVector.fromArray(F, matrix, at + 3 * SUMS)
                            .mul(weight)
                            .add(s3);
                }
                store(s0, sum, j);
                store(s1, sum, j + SUMS);
                store(s2, sum, j + 2 * SUMS);
                store(s3, sum, j + 3 * SUMS);
            }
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
            c00 = a0.mul(b0).add(c00);
            c01 = a0.mul(b1).add(c01);
            FloatVector a1 = FloatVector.broadcast(F, matrix[row + a + 1]);
            c10 = a1.mul(b0).add(c10);
            c11 = a1.mul(b1).add(c11);
            FloatVector a2 = FloatVector.broadcast(F, matrix[row + a + 2]);
            c20 = a2.mul(b0).add(c20);
            c21 = a2.mul(b1).add(c21);
            FloatVector a3 = FloatVector.broadcast(F, matrix[row + a + 3]);
            c30 = a3.mul(b0).add(c30);
            c31 = a3.mul(b1).add(c31);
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
