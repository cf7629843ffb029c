package org.beamwright.core.fluence;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.kernel.Tiles;

/** Brings together rows that reach the same columns, for a matrix whose rows come in no useful order. */
final class RowOrder {
    private static final double GOOD_FILL = 0.25;
    private static final int SAMPLED_TILES = 32;
    private static final int STRONG_COLUMNS = 24;
    private static final int RUN = 8;
    private static final int MAX_CANDIDATES_PER_COLUMN = 1000;

    private final int[][] strongColumns;
    /** For each column, the rows in which it is strong; only the first {@code waiting} may still be unplaced. */
    private final int[][] strongRows;

    private final int[] waiting;
    private final boolean[] placed;
    private final int[] score;

    private RowOrder(SparseRows matrix, Parallel parallel) {
        strongColumns = new int[matrix.rows()][];
        int parts = Tiles.HEIGHT;
        parallel.forEach(parts, part -> {
            for (int row = part; row < matrix.rows(); row += parts) {
                strongColumns[row] = strongest(matrix, row);
            }
        });
        waiting = new int[matrix.columns()];
        Arrays.stream(strongColumns).flatMapToInt(Arrays::stream).forEach(j -> waiting[j]++);
        strongRows = Arrays.stream(waiting).mapToObj(int[]::new).toArray(int[][]::new);
        Arrays.fill(waiting, 0);
        for (int row = 0; row < matrix.rows(); row++) {
            for (int j : strongColumns[row]) {
                strongRows[j][waiting[j]++] = row;
            }
        }
        placed = new boolean[matrix.rows()];
        score = new int[matrix.rows()];
    }

    /** Returns the rows in the order in which to tile them. */
    static int[] of(SparseRows matrix, Parallel parallel) {
        int[] given = IntStream.range(0, matrix.rows()).toArray();
        double fill = sampledFill(matrix, given);
        if (fill >= GOOD_FILL) {
            return given;
        }
        int[] grown = new RowOrder(matrix, parallel).grow();
        return sampledFill(matrix, grown) > fill ? grown : given;
    }

    private static double sampledFill(SparseRows matrix, int[] order) {
        long entries = 1;
        long cells = 1;
        int stride = Tiles.HEIGHT * Math.max(1, Tiles.covering(order.length) / SAMPLED_TILES);
        for (int first = 0; first < order.length; first += stride) {
            BitSet reached = new BitSet(matrix.columns());
            for (int i = first; i < Math.min(order.length, first + Tiles.HEIGHT); i++) {
                for (int entry = matrix.start()[order[i]]; entry < matrix.start()[order[i] + 1]; entry++) {
                    reached.set(matrix.column()[entry]);
                    entries++;
                }
            }
            cells += (long) Tiles.HEIGHT * reached.cardinality();
        }
        return (double) entries / cells;
    }

    /** Returns the column of the largest entry in each of a few equal stretches of a row, so that all beams count. */
    private static int[] strongest(SparseRows matrix, int row) {
        int from = matrix.start()[row];
        long length = (long) matrix.start()[row + 1] - from;
        int[] columns = new int[(int) Math.min(STRONG_COLUMNS, length)];
        for (int i = 0; i < columns.length; i++) {
            int best = from + (int) (length * i / columns.length);
            int end = from + (int) (length * (i + 1) / columns.length);
            for (int entry = best + 1; entry < end; entry++) {
                best = Math.abs(matrix.value()[entry]) > Math.abs(matrix.value()[best]) ? entry : best;
            }
            columns[i] = matrix.column()[best];
        }
        return columns;
    }

    /** Fills one run after another with a seed and the rows most like it. The next most alike is the next seed. */
    private int[] grow() {
        int[] order = new int[placed.length];
        int count = 0;
        int unplaced = 0;
        int seed = -1;
        while (count < order.length) {
            while (placed[unplaced]) {
                unplaced++;
            }
            seed = seed < 0 ? unplaced : seed;
            placed[seed] = true;
            order[count++] = seed;
            int[] alike = mostAlike(seed);
            int taken = 0;
            while (count % RUN != 0 && taken < alike.length) {
                placed[alike[taken]] = true;
                order[count++] = alike[taken++];
            }
            seed = taken < alike.length ? alike[taken] : -1;
        }
        return order;
    }

    private int[] mostAlike(int seed) {
        int[] candidates = new int
                [Arrays.stream(strongColumns[seed])
                        .map(j -> Math.min(waiting[j], MAX_CANDIDATES_PER_COLUMN))
                        .sum()];
        int count = 0;
        for (int j : strongColumns[seed]) {
            int[] rows = strongRows[j];
            int i = 0;
            while (i < Math.min(waiting[j], MAX_CANDIDATES_PER_COLUMN)) {
                int row = rows[i];
                if (placed[row]) {
                    rows[i] = rows[--waiting[j]];
                } else {
                    i++;
                    if (score[row]++ == 0) {
                        candidates[count++] = row;
                    }
                }
            }
        }
        return takeBest(candidates, count);
    }

    /** Returns a run's worth of candidates, best first, and clears the scores. */
    private int[] takeBest(int[] candidates, int count) {
        int[] best = new int[Math.min(count, RUN)];
        for (int i = 0; i < count; i++) {
            int at = Math.min(i, best.length);
            for (; at > 0 && score[best[at - 1]] < score[candidates[i]]; at--) {
                if (at < best.length) {
                    best[at] = best[at - 1];
                }
            }
            if (at < best.length) {
                best[at] = candidates[i];
            }
        }
        for (int i = 0; i < count; i++) {
            score[candidates[i]] = 0;
        }
        return best;
    }
}
