package org.beamwright.core.fluence;

/** Tiles at their place in a larger matrix. Tile numbers passed with a panel are those of the larger matrix. */
record Panel(Tiles tiles, int firstTile, int firstColumn) {
    /** Returns the first block of a tile, which may be one past the panel's last. */
    int start(int tile) {
        return tiles.start()[tile - firstTile];
    }
}
