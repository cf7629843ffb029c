package org.beamwright.core.fluence.dense;

import java.util.Arrays;
import org.beamwright.core.Internal;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.kernel.Processor;

/**
 * The upper triangle of a dense symmetric matrix in floats. It is stored in stripes of 96 rows, each a run of square
 * row-major blocks from the diagonal rightwards. The size is padded to whole blocks.
 */
@Internal
public final class SymmetricMatrix {
    public static final int SIDE = 96;
    public static final int AREA = SIDE * SIDE;

    private final float[][] stripes;

    public SymmetricMatrix(int size) {
        stripes = new float[stripesFor(size)][];
        Arrays.setAll(stripes, i -> new float[(stripes.length - i) * AREA]);
    }

    public static long bytes(int size) {
        long stripes = stripesFor(size);
        return stripes * (stripes + 1) / 2 * AREA * Float.BYTES;
    }

    private static int stripesFor(int size) {
        return (size + SIDE - 1) / SIDE;
    }

    public int stripes() {
        return stripes.length;
    }

    public int paddedSize() {
        return stripes.length * SIDE;
    }

    public float[] stripe(int index) {
        return stripes[index];
    }

    /** An entry lies in its row's stripe at the sum of this and {@link #columnOffset}. */
    public static int rowOffset(int row) {
        return row % SIDE * SIDE - row / SIDE * AREA;
    }

    public static int columnOffset(int column) {
        return column / SIDE * AREA + column % SIDE;
    }

    public float diagonal(int index) {
        return stripes[index / SIDE][rowOffset(index) + columnOffset(index)];
    }

    public void addToDiagonal(int index, double value) {
        stripes[index / SIDE][rowOffset(index) + columnOffset(index)] += (float) value;
    }

    /** Returns a copy with each row and each column multiplied by its factor. */
    public SymmetricMatrix scaled(float[] factor, Parallel parallel) {
        SymmetricMatrix copy = new SymmetricMatrix(paddedSize());
        parallel.forEach(stripes.length, i -> {
            for (int at = 0; at < stripes[i].length; at += SIDE) {
                float rowFactor = factor[rowAt(i, at)];
                int column = columnAt(i, at);
                for (int j = 0; j < SIDE; j++) {
                    copy.stripes[i][at + j] = stripes[i][at + j] * rowFactor * factor[column + j];
                }
            }
        });
        return copy;
    }

    public float[] times(float[] v) {
        float[] product = new float[v.length];
        for (int i = 0; i < stripes.length; i++) {
            for (int at = 0; at < stripes[i].length; at += SIDE) {
                int row = rowAt(i, at);
                product[row] += Processor.KERNELS.dot(stripes[i], at, v, columnAt(i, at), SIDE);
                Processor.KERNELS.addScaled(product, columnAt(i, at), v[row], stripes[i], at, SIDE);
                if (at < AREA) {
                    product[row] -= stripes[i][at + row % SIDE] * v[row];
                }
            }
        }
        return product;
    }

    /** Adds factor * v * v^T. */
    public void addOuterProduct(float factor, float[] v) {
        for (int i = 0; i < stripes.length; i++) {
            for (int at = 0; at < stripes[i].length; at += SIDE) {
                Processor.KERNELS.addScaled(stripes[i], at, factor * v[rowAt(i, at)], v, columnAt(i, at), SIDE);
                if (at < AREA) {
                    Arrays.fill(stripes[i], at, at + at / SIDE, 0);
                }
            }
        }
    }

    public static int rowAt(int stripe, int at) {
        return stripe * SIDE + at % AREA / SIDE;
    }

    /** Returns the first column of the block that holds a place in a stripe. */
    public static int columnAt(int stripe, int at) {
        return (stripe + at / AREA) * SIDE;
    }
}
