package org.beamwright.core.fluence;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.beamwright.core.InputException;
import org.beamwright.core.Parallel;

/**
 * A sparse matrix cut into tiles of 32 rows. A tile keeps a block of 32 entries for each column that reaches any of its
 * rows. Neighbouring voxels see nearly the same beamlets, so blocks are well filled and no product needs a gather.
 *
 * <p>An entry is the upper half of a float (bfloat16), so that a block is 64 bytes: word i holds row i in its lower half
 * and row 16 + i in its upper half.
 *
 * @param start each tile's first block, and last the number of blocks
 * @param column each block's column, ascending within a tile
 * @param words has one spare block, which a kernel may read past the last
 */
record Tiles(int rows, int columns, int[] start, int[] column, int[] words) {
    static final int HEIGHT = 32;
    static final int WORDS = HEIGHT / 2;
    static final int UPPER_HALF = 0xffff0000;
    private static final int MAX_BLOCKS = Integer.MAX_VALUE / WORDS - 2;
    private static final int TILES_PER_PART = 64;
    private static final VarHandle EIGHT_MARKS =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    static int covering(int rows) {
        return (rows + HEIGHT - 1) / HEIGHT;
    }

    /** Returns the nearest value that an entry can have, which is within 0.4 %. */
    static float rounded(float value) {
        return Float.intBitsToFloat(roundedBits(value));
    }

    private static int roundedBits(float value) {
        return (Float.floatToRawIntBits(value) + 0x8000) & UPPER_HALF;
    }

    /** Takes the rows in the given order, and rounds their entries. */
    static Tiles of(SparseRows source, int[] order, Parallel parallel) {
        int tiles = covering(source.rows());
        int parts = (tiles + TILES_PER_PART - 1) / TILES_PER_PART;
        int[][] reached = new int[tiles][];
        parallel.forEach(parts, part -> {
            byte[] seen = new byte[Vectors.padded(source.columns())];
            int[] found = new int[source.columns()];
            for (int tile = part * TILES_PER_PART; tile < Math.min(tiles, (part + 1) * TILES_PER_PART); tile++) {
                reached[tile] = columnsOf(source, order, tile, seen, found);
            }
        });
        int[] start = new int[tiles + 1];
        for (int tile = 0; tile < tiles; tile++) {
            start[tile + 1] = start[tile] + reached[tile].length;
            if (start[tile + 1] > MAX_BLOCKS) {
                throw new InputException("the influence matrix needs more than 8 GB; use larger beamlets or voxels");
            }
        }
        int blocks = start[tiles];
        Tiles result =
                new Tiles(source.rows(), source.columns(), start, new int[blocks], new int[(blocks + 1) * WORDS]);
        parallel.forEach(parts, part -> {
            int[] place = new int[source.columns()];
            for (int tile = part * TILES_PER_PART; tile < Math.min(tiles, (part + 1) * TILES_PER_PART); tile++) {
                result.fill(source, order, tile, reached[tile], place);
            }
        });
        return result;
    }

    private static int[] columnsOf(SparseRows source, int[] order, int tile, byte[] seen, int[] found) {
        int[] column = source.column();
        for (int row = tile * HEIGHT; row < Math.min(order.length, (tile + 1) * HEIGHT); row++) {
            int end = source.start()[order[row] + 1];
            for (int entry = source.start()[order[row]]; entry < end; entry++) {
                seen[column[entry]] = 1;
            }
        }
        return Arrays.copyOf(found, collect(seen, found));
    }

    /** Lists and clears the marks, eight at a time because most are not set. */
    private static int collect(byte[] seen, int[] found) {
        int count = 0;
        for (int first = 0; first < seen.length; first += Long.BYTES) {
            for (long marks = (long) EIGHT_MARKS.get(seen, first); marks != 0; marks &= marks - 1) {
                found[count++] = first + Long.numberOfTrailingZeros(marks) / Byte.SIZE;
            }
        }
        Arrays.fill(seen, (byte) 0);
        return count;
    }

    private void fill(SparseRows source, int[] order, int tile, int[] reached, int[] place) {
        System.arraycopy(reached, 0, column, start[tile], reached.length);
        for (int k = 0; k < reached.length; k++) {
            place[reached[k]] = (start[tile] + k) * WORDS;
        }
        int[] sourceColumn = source.column();
        float[] sourceValue = source.value();
        for (int row = tile * HEIGHT; row < Math.min(rows, (tile + 1) * HEIGHT); row++) {
            int lane = row % WORDS;
            int shift = row % HEIGHT < WORDS ? 16 : 0;
            int end = source.start()[order[row] + 1];
            for (int entry = source.start()[order[row]]; entry < end; entry++) {
                words[place[sourceColumn[entry]] + lane] |= roundedBits(sourceValue[entry]) >>> shift;
            }
        }
    }

    /** Returns a block's entry in one of its tile's rows, from 0 to 31. */
    float entry(int block, int row) {
        int word = words[block * WORDS + row % WORDS];
        return Float.intBitsToFloat(row < WORDS ? word << 16 : word & UPPER_HALF);
    }

    int count() {
        return start.length - 1;
    }

    long bytes() {
        return 4L * start.length + 4L * column.length + 4L * words.length;
    }
}
