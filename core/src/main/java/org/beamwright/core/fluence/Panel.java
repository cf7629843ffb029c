package org.beamwright.core.fluence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.beamwright.core.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * Tiles at their place in a larger matrix. Tile numbers passed with a panel are those of the larger matrix.
 *
 * @param finer what rounding took from these entries, where the matrix must be exact. Three panels add up to any float,
 *     and six to 48 bits of a double. Work that only guides a solver uses the first alone
 */
record Panel(
        Tiles tiles,
        int firstTile,
        int firstColumn,
        @Nullable Panel finer) {
    static final int FLOAT_DEPTH = 3;

    /** Returns a panel that adds up to these matrices, each of which is far smaller than the one before. */
    static Panel exact(List<SparseRows> addends, int[] order, Parallel parallel) {
        SparseRows first = addends.get(0);
        List<SparseRows> rest = new ArrayList<>(addends.subList(1, addends.size()));
        lostByRounding(first).ifPresent(lost -> rest.add(0, lost));
        return new Panel(Tiles.of(first, order, parallel), 0, 0, rest.isEmpty() ? null : exact(rest, order, parallel));
    }

    private static Optional<SparseRows> lostByRounding(SparseRows source) {
        float[] value = source.value();
        int entries = source.start()[source.rows()];
        int lowerHalves = 0;
        for (int entry = 0; entry < entries; entry++) {
            lowerHalves |= Float.floatToRawIntBits(value[entry]);
        }
        if ((lowerHalves & ~Tiles.UPPER_HALF) == 0) {
            return Optional.empty();
        }
        SparseRows lost =
                new SparseRows(source.columns(), new int[source.start().length], new int[entries], new float[entries]);
        int count = 0;
        for (int row = 0; row < source.rows(); row++) {
            for (int entry = source.start()[row]; entry < source.start()[row + 1]; entry++) {
                float difference = value[entry] - Tiles.rounded(value[entry]);
                // A subnormal difference would never be used up.
                if (Math.abs(difference) >= Float.MIN_NORMAL && Float.isFinite(difference)) {
                    lost.column()[count] = source.column()[entry];
                    lost.value()[count++] = difference;
                }
            }
            lost.start()[row + 1] = count;
        }
        return count == 0 ? Optional.empty() : Optional.of(lost);
    }

    Panel moved(int tileOffset, int columnOffset) {
        return new Panel(
                tiles,
                firstTile + tileOffset,
                firstColumn + columnOffset,
                finer == null ? null : finer.moved(tileOffset, columnOffset));
    }

    /** Returns the entry of a block in one of its tile's rows, with what the finer panels add to it. */
    double exactEntry(int tile, int block, int row) {
        double entry = tiles.entry(block, row);
        for (Panel next = finer; next != null; next = next.finer) {
            int found = Arrays.binarySearch(
                    next.tiles.column(), next.start(tile), next.start(tile + 1), tiles.column()[block]);
            entry += found >= 0 ? next.tiles.entry(found, row) : 0;
        }
        return entry;
    }

    /** Returns the first block of a tile, which may be one past the panel's last. */
    int start(int tile) {
        return tiles.start()[tile - firstTile];
    }
}
