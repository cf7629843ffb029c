package org.beamwright.core.fluence;

/**
 * One layer's terms of power 2, laid out like the matrix: a tile has as many slots of 32 terms as its busiest row needs.
 *
 * @param start each tile's first slot
 */
record QuadraticTerms(int[] start, float[] side, float[] threshold, float[] weight) {
    /** Weights are multiplied by {@code scale}, which keeps costs within the range of a float. */
    static QuadraticTerms of(Penalties all, Layer layer, double scale) {
        int tiles = layer.penalisedTiles().length;
        int[] onRow = new int[tiles * Tiles.HEIGHT];
        int[] start = new int[tiles + 1];
        for (int k = layer.fromTerm(); k < layer.toTerm(); k++) {
            if (all.power()[k] == 2) {
                int tile = all.row()[k] / Tiles.HEIGHT;
                start[tile + 1] = Math.max(start[tile + 1], ++onRow[all.row()[k]]);
            }
        }
        for (int tile = 0; tile < tiles; tile++) {
            start[tile + 1] += start[tile];
        }
        int size = start[tiles] * Tiles.HEIGHT;
        QuadraticTerms terms = new QuadraticTerms(start, new float[size], new float[size], new float[size]);
        for (int k = layer.fromTerm(); k < layer.toTerm(); k++) {
            if (all.power()[k] == 2) {
                int row = all.row()[k];
                int at = (start[row / Tiles.HEIGHT] + --onRow[row]) * Tiles.HEIGHT + row % Tiles.HEIGHT;
                terms.side[at] = all.side()[k];
                terms.threshold[at] = (float) all.threshold()[k];
                terms.weight[at] = (float) (all.weight()[k] * scale);
            }
        }
        return terms;
    }
}
