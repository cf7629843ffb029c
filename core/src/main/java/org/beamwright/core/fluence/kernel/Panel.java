package org.beamwright.core.fluence.kernel;

import java.util.Arrays;
import org.beamwright.core.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Tiles at their place in a larger matrix. Tile numbers passed with a panel are those of the larger matrix.
 *
 * @param finer what rounding took from these entries, where the matrix must be exact. Three panels add up to any float,
 *     and six to 48 bits of a double. Work that only guides a solver uses the first alone
 */
@Internal
public record Panel(
        Tiles tiles,
        int firstTile,
        int firstColumn,
        @Nullable Panel finer) {
    public static final int FLOAT_DEPTH = 3;

    public Panel moved(int tileOffset, int columnOffset) {
        return new Panel(
                tiles,
                firstTile + tileOffset,
                firstColumn + columnOffset,
                finer == null ? null : finer.moved(tileOffset, columnOffset));
    }

    /** Returns the entry of a block in one of its tile's rows, with what the finer panels add to it. */
    public double exactEntry(int tile, int block, int row) {
        double entry = tiles.entry(block, row);
        for (Panel next = finer; next != null; next = next.finer) {
            int found = Arrays.binarySearch(
                    next.tiles.column(), next.start(tile), next.start(tile + 1), tiles.column()[block]);
            entry += found >= 0 ? next.tiles.entry(found, row) : 0;
        }
        return entry;
    }

    /** Returns the first block of a tile, which may be one past the panel's last. */
    public int start(int tile) {
        return tiles.start()[tile - firstTile];
    }
}
