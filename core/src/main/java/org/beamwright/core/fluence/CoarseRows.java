package org.beamwright.core.fluence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A small dense matrix C whose product C^T C is the smooth part of a Hessian. Each of its rows stands for a run of
 * neighbouring tiles: it is their rows' mean, weighted by curvature, times the root of their total curvature.
 *
 * @param variables those that have entries
 * @param value {@code stride} entries for each of the variables, one for each coarse row
 */
record CoarseRows(int[] variables, int stride, float[] value) {
    private static final int H = Tiles.HEIGHT;

    private record Group(Layer layer, Span span, double[] curvatureByRow) {}

    /**
     * Makes at most so many rows.
     *
     * @param factor multiplies each variable's entries; 0 leaves the variable out
     */
    static CoarseRows of(Run run, double[] doses, double[] curvatures, double[] factor, int rows) {
        List<Group> groups = groups(run.problem, doses, curvatures, rows);
        int[] variables =
                IntStream.range(0, factor.length).filter(j -> factor[j] > 0).toArray();
        int stride = (groups.size() + Kernels.PATCH_COLUMNS - 1) / Kernels.PATCH_COLUMNS * Kernels.PATCH_COLUMNS;
        CoarseRows result = new CoarseRows(variables, stride, new float[variables.length * stride]);
        run.parallel.forEach(stride / Kernels.PATCH_COLUMNS, chunk -> {
            Averager averager = new Averager(run.problem.matrix().columns());
            int end = Math.min(groups.size(), (chunk + 1) * Kernels.PATCH_COLUMNS);
            for (int row = chunk * Kernels.PATCH_COLUMNS; row < end; row++) {
                result.fill(row, groups.get(row), averager, factor);
            }
        });
        return result;
    }

    /** Cuts the tiles into runs that resist a proportional change of all doses about equally. */
    private static List<Group> groups(FluenceProblem problem, double[] doses, double[] curvatures, int count) {
        double[] resistances = Vectors.product(curvatures, Vectors.product(doses, doses));
        double share = Vectors.dot(curvatures, Vectors.product(doses, doses)) / count;
        List<Group> groups = new ArrayList<>();
        double carried = 0;
        for (Layer layer : problem.layers()) {
            double[] curvatureByRow = problem.sumByRow(layer, curvatures);
            double[] resistanceByRow = problem.sumByRow(layer, resistances);
            for (Span band : problem.matrix().bands()) {
                int from = band.from();
                for (int tile = band.from(); tile < band.to(); tile++) {
                    carried += Vectors.sum(resistanceByRow, tile * H, H);
                    if (carried > share) {
                        groups.add(new Group(layer, new Span(band.panels(), from, tile + 1), curvatureByRow));
                        carried %= share;
                        from = tile + 1;
                    }
                }
            }
        }
        return groups;
    }

    private void fill(int row, Group group, Averager averager, double[] factor) {
        double root = Math.sqrt(averager.average(group));
        int columns = averager.mean.length;
        int phase = 0;
        for (int i = 0; i < variables.length; i++) {
            int j = variables[i];
            while (j >= (phase + 1) * columns) {
                phase++;
            }
            float mean = averager.mean[j - phase * columns];
            if (mean != 0 && group.layer().has(phase)) {
                value[i * stride + row] = (float) (mean * root * factor[j]);
            }
        }
    }

    /** One thread's scratch space. */
    private static final class Averager {
        final float[] mean;
        private final float[] lanes;
        private final boolean[] reached;

        Averager(int columns) {
            mean = new float[columns];
            lanes = new float[columns * H];
            reached = new boolean[columns];
        }

        /** Leaves the group's mean row in {@code mean} and returns its total curvature. */
        double average(Group group) {
            Span span = group.span();
            double total = Vectors.sum(group.curvatureByRow(), span.from() * H, (span.to() - span.from()) * H);
            float[] shares = new float[H];
            for (int tile = span.from(); tile < span.to(); tile++) {
                if (Vectors.anyNonzero(group.curvatureByRow(), tile * H, H)) {
                    for (int lane = 0; lane < H; lane++) {
                        shares[lane] = (float) (group.curvatureByRow()[tile * H + lane] / total);
                    }
                    for (Panel panel : span.panels()) {
                        add(panel, tile, shares);
                    }
                }
            }
            collect();
            return total;
        }

        private void add(Panel panel, int tile, float[] shares) {
            Kernels.CHOSEN.addGradient(panel, tile, shares, lanes);
            int[] column = panel.tiles().column();
            int end = panel.start(tile + 1);
            for (int block = panel.start(tile); block < end; block++) {
                reached[panel.firstColumn() + column[block]] = true;
            }
        }

        private void collect() {
            Arrays.fill(mean, 0);
            for (int j = 0; j < mean.length; j++) {
                if (reached[j]) {
                    reached[j] = false;
                    mean[j] = Vectors.sumBlock(lanes, j * H);
                    Arrays.fill(lanes, j * H, (j + 1) * H, 0);
                }
            }
        }
    }
}
