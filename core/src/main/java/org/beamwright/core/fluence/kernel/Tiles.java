package org.beamwright.core.fluence.kernel;

import org.beamwright.core.Internal;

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
@Internal
public record Tiles(int rows, int columns, int[] start, int[] column, int[] words) {
    public static final int HEIGHT = 32;
    public static final int WORDS = HEIGHT / 2;
    public static final int UPPER_HALF = 0xffff0000;

    public static int covering(int rows) {
        return (rows + HEIGHT - 1) / HEIGHT;
    }

    /** Returns the nearest value that an entry can have, which is within 0.4 %. */
    public static float rounded(float value) {
        return Float.intBitsToFloat(roundedBits(value));
    }

    public static int roundedBits(float value) {
        return (Float.floatToRawIntBits(value) + 0x8000) & UPPER_HALF;
    }

    /** Returns a block's entry in one of its tile's rows, from 0 to 31. */
    public float entry(int block, int row) {
        int word = words[block * WORDS + row % WORDS];
        return Float.intBitsToFloat(row < WORDS ? word << 16 : word & UPPER_HALF);
    }

    public int count() {
        return start.length - 1;
    }

    public long bytes() {
        return 4L * start.length + 4L * column.length + 4L * words.length;
    }
}
