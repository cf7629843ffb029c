package org.beamwright.core.sampling;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.fluence.kernel.Tiles;
import org.beamwright.core.geometry.Grid;

/** Orders a sample's voxels so that each tile of the matrix is a compact cluster, which the fewest beamlets reach. */
final class RowClusters {
    /** Most beams come from the side, and see less of a cluster that is flat. */
    private static final double HEIGHT_FACTOR = 2;

    private final int[][] places;
    private final double[] sizesMm;
    private final int[] order;

    private RowClusters(Grid grid, int[] voxels) {
        places = Stream.<IntUnaryOperator>of(grid::i, grid::j, grid::k)
                .map(place -> Arrays.stream(voxels).map(place).toArray())
                .toArray(int[][]::new);
        sizesMm = new double[] {
            grid.spacingMm().x(),
            grid.spacingMm().y(),
            HEIGHT_FACTOR * grid.spacingMm().z()
        };
        order = IntStream.range(0, voxels.length).toArray();
    }

    /** Returns for each row the index of its voxel. */
    static int[] order(Grid grid, int[] voxels) {
        RowClusters clusters = new RowClusters(grid, voxels);
        clusters.halve(0, voxels.length);
        return clusters.order;
    }

    private void halve(int from, int to) {
        if (to - from > Tiles.HEIGHT) {
            sort(from, to, places[widestAxis(from, to)]);
            int middle = from + Tiles.covering(to - from) / 2 * Tiles.HEIGHT;
            halve(from, middle);
            halve(middle, to);
        }
    }

    private int widestAxis(int from, int to) {
        int widest = 0;
        double most = -1;
        for (int axis = 0; axis < places.length; axis++) {
            double sum = 0;
            double squares = 0;
            for (int n = from; n < to; n++) {
                double mm = sizesMm[axis] * places[axis][order[n]];
                sum += mm;
                squares += mm * mm;
            }
            double spread = squares - sum * sum / (to - from);
            widest = spread > most ? axis : widest;
            most = Math.max(most, spread);
        }
        return widest;
    }

    /** By counting, which keeps the order of equals. */
    private void sort(int from, int to, int[] place) {
        int[] before = Arrays.copyOfRange(order, from, to);
        int least = Integer.MAX_VALUE;
        int most = 0;
        for (int n : before) {
            least = Math.min(least, place[n]);
            most = Math.max(most, place[n]);
        }
        int[] next = new int[most - least + 2];
        for (int n : before) {
            next[place[n] - least + 1]++;
        }
        for (int n = 1; n < next.length; n++) {
            next[n] += next[n - 1];
        }
        for (int n : before) {
            order[from + next[place[n] - least]++] = n;
        }
    }
}
