package org.beamwright.core.fluence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.fluence.kernel.Kernels;
import org.beamwright.core.fluence.kernel.Panel;
import org.beamwright.core.fluence.kernel.Processor;
import org.beamwright.core.fluence.kernel.Span;
import org.beamwright.core.fluence.kernel.Tiles;
import org.beamwright.core.fluence.kernel.Vectors;

/**
 * A small dense matrix C whose product C^T C is the smooth part of a Hessian. Each of its rows stands for a run of
 * neighbouring tiles: it is their rows' mean, weighted by curvature, times the root of their total curvature.
 *
 * @param variables those that have entries
 * @param value {@code stride} entries for each of the variables, one for each coarse row
 */
record CoarseRows(int[] variables, int stride, float[] value) {
    private static final int H = Tiles.HEIGHT;

    /** Threads keep to whole cache lines. */
    private static final int ROWS_PER_LINE = 16;

    private record Group(PhaseGroup phaseGroup, Span span, double[] curvatureByRow) {}

    /**
     * Makes at most so many rows.
     *
     * @param factor multiplies each variable's entries; 0 leaves the variable out
     */
    static CoarseRows of(SolverRun run, double[] doses, double[] curvatures, double[] factor, int rows) {
        List<Group> groups = groups(run.problem, doses, curvatures, rows);
        int[] variables =
                IntStream.range(0, factor.length).filter(j -> factor[j] > 0).toArray();
        int stride = (groups.size() + Kernels.PATCH_COLUMNS - 1) / Kernels.PATCH_COLUMNS * Kernels.PATCH_COLUMNS;
        CoarseRows result = new CoarseRows(variables, stride, new float[variables.length * stride]);
        int[] place = new int[factor.length];
        Arrays.fill(place, -1);
        for (int i = 0; i < variables.length; i++) {
            place[variables[i]] = i * stride;
        }
        int chunks = Math.min(stride / ROWS_PER_LINE, run.parallel.threads());
        run.parallel.forEach(chunks, chunk -> {
            Averager averager = new Averager(run.problem.matrix().columns());
            // Each row is made on its own, so how they are shared out cannot change them.
            for (int row = 0; row < groups.size(); row++) {
                if (row / ROWS_PER_LINE % chunks == chunk) {
                    result.fill(row, groups.get(row), averager, place, factor);
                }
            }
        });
        return result;
    }

    /** Cuts the tiles into runs that resist a proportional change of all doses about equally. */
    private static List<Group> groups(FluenceProblem problem, double[] doses, double[] curvatures, int count) {
        double[] stiffnesses = new double[doses.length];
        for (int k = 0; k < doses.length; k++) {
            stiffnesses[k] = curvatures[k] * (doses[k] * doses[k]);
        }
        double share = Vectors.sum(stiffnesses, 0, stiffnesses.length) / count;
        List<Group> groups = new ArrayList<>();
        double carried = 0;
        for (PhaseGroup phaseGroup : problem.phaseGroups()) {
            double[] curvatureByRow = problem.sumByRow(phaseGroup, curvatures);
            double[] stiffnessByRow = problem.sumByRow(phaseGroup, stiffnesses);
            for (Span band : problem.matrix().bands()) {
                int from = band.from();
                for (int tile = band.from(); tile < band.to(); tile++) {
                    carried += Vectors.sum(stiffnessByRow, tile * H, H);
                    if (carried > share) {
                        groups.add(new Group(phaseGroup, new Span(band.panels(), from, tile + 1), curvatureByRow));
                        carried %= share;
                        from = tile + 1;
                    }
                }
            }
        }
        return groups;
    }

    private void fill(int row, Group group, Averager averager, int[] place, double[] factor) {
        double root = Math.sqrt(averager.average(group));
        for (int i = 0; i < averager.count; i++) {
            int column = averager.reached[i];
            double mean = averager.take(column);
            for (int phase = 0, j = column; j < place.length; phase++, j += averager.seen.length) {
                if (place[j] >= 0 && group.phaseGroup().has(phase)) {
                    value[place[j] + row] = (float) (mean * root * factor[j]);
                }
            }
        }
    }

    /** One thread's scratch space. */
    private static final class Averager {
        private static final float[] ZEROS = new float[Kernels.SUMS];

        private final float[] lanes;
        private final byte[] seen;
        private final int[] reached;
        private int count;

        Averager(int columns) {
            lanes = new float[columns * Kernels.SUMS];
            seen = new byte[columns];
            reached = new int[columns + 1];
        }

        /** Averages the group's rows, lists the columns that they reach, and returns its total curvature. */
        double average(Group group) {
            count = 0;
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
            return total;
        }

        private void add(Panel panel, int tile, float[] shares) {
            Processor.KERNELS.addGradient(panel, tile, shares, lanes);
            int[] column = panel.tiles().column();
            int end = panel.start(tile + 1);
            int found = count;
            for (int block = panel.start(tile); block < end; block++) {
                int j = panel.firstColumn() + column[block];
                reached[found] = j;
                found += 1 - seen[j];
                seen[j] = 1;
            }
            count = found;
        }

        /** Returns a column's mean and forgets it. */
        float take(int column) {
            seen[column] = 0;
            float mean = Vectors.sumEight(lanes, column * Kernels.SUMS);
            System.arraycopy(ZEROS, 0, lanes, column * Kernels.SUMS, Kernels.SUMS);
            return mean;
        }
    }
}
