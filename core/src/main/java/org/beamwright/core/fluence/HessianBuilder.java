package org.beamwright.core.fluence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.dense.ScaledVariables;
import org.beamwright.core.fluence.dense.SymmetricMatrix;
import org.beamwright.core.fluence.kernel.Kernels;
import org.beamwright.core.fluence.kernel.Panel;
import org.beamwright.core.fluence.kernel.Processor;
import org.beamwright.core.fluence.kernel.Span;
import org.beamwright.core.fluence.kernel.Tiles;

/**
 * Forms A^T H A over some of the variables. Neighbouring rows with curvature are packed densely over the few columns
 * that they reach, multiplied there, and scattered into the result.
 */
final class HessianBuilder {
    private static final int ROWS_PER_GROUP = 64;
    private static final int MAX_TILES_PER_GROUP = 6;
    private static final int GROUPS_PER_BATCH = 24;

    private record Group(PhaseGroup phaseGroup, Span span, double[] curvature) {}

    /** Rows times the roots of their curvatures; {@code places} gives each packed column's row in the result. */
    private record Packed(int[] places, int[] offsets, int rows, int stride, float[] value) {}

    private final FluenceProblem problem;
    private final ScaledVariables variables;
    private final SymmetricMatrix result;

    private HessianBuilder(FluenceProblem problem, ScaledVariables variables) {
        this.problem = problem;
        this.variables = variables;
        this.result = new SymmetricMatrix(variables.size());
    }

    static SymmetricMatrix build(
            FluenceProblem problem, double[] curvatures, ScaledVariables variables, Parallel parallel) {
        HessianBuilder builder = new HessianBuilder(problem, variables);
        List<Group> groups = builder.groups(curvatures);
        for (int first = 0; first < groups.size(); first += GROUPS_PER_BATCH) {
            List<Group> batch = groups.subList(first, Math.min(groups.size(), first + GROUPS_PER_BATCH));
            List<Packed> packed = parallel.map(batch.size(), i -> builder.pack(batch.get(i)));
            // A stripe has one writer, which takes the groups in order.
            parallel.forEach(builder.result.stripes(), stripe -> packed.forEach(rows -> builder.add(rows, stripe)));
        }
        return builder.result;
    }

    private List<Group> groups(double[] curvatures) {
        List<Group> groups = new ArrayList<>();
        for (PhaseGroup phaseGroup : problem.phaseGroups()) {
            double[] byRow = problem.sumByRow(phaseGroup, curvatures);
            for (Span part : problem.matrix().parts()) {
                int from = part.from();
                int rows = 0;
                for (int end = from + 1; end <= part.to(); end++) {
                    rows += curvedRows(byRow, end - 1, end).length;
                    if (rows == 0) {
                        from = end;
                    } else if (rows >= ROWS_PER_GROUP || end - from == MAX_TILES_PER_GROUP || end == part.to()) {
                        groups.add(new Group(phaseGroup, new Span(part.panels(), from, end), byRow));
                        from = end;
                        rows = 0;
                    }
                }
            }
        }
        return groups;
    }

    private static int[] curvedRows(double[] curvature, int fromTile, int toTile) {
        return IntStream.range(fromTile * Tiles.HEIGHT, toTile * Tiles.HEIGHT)
                .filter(row -> curvature[row] > 0)
                .toArray();
    }

    private Packed pack(Group group) {
        Span span = group.span();
        int[][] rows = new int[span.to() - span.from()][];
        Arrays.setAll(rows, i -> curvedRows(group.curvature(), span.from() + i, span.from() + i + 1));
        BitSet reached = new BitSet();
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length > 0) {
                forEachBlock(group, span.from() + i, (place, tiles, block) -> reached.set(place));
            }
        }
        int[] places = reached.stream().toArray();
        int[] local = new int[variables.size()];
        for (int j = 0; j < places.length; j++) {
            local[places[j]] = j;
        }
        // The spare columns let a patch overhang the last real one.
        int stride = places.length + Kernels.PATCH_COLUMNS;
        float[] packed =
                new float[Arrays.stream(rows).mapToInt(tile -> tile.length).sum() * stride];
        int count = 0;
        for (int i = 0; i < rows.length; i++) {
            int[] ofTile = rows[i];
            double[] root = Arrays.stream(ofTile)
                    .mapToDouble(row -> Math.sqrt(group.curvature()[row]))
                    .toArray();
            int first = count * stride;
            forEachBlock(group, span.from() + i, (place, tiles, block) -> {
                double factor = variables.factor()[place];
                for (int k = 0; k < ofTile.length; k++) {
                    packed[first + k * stride + local[place]] =
                            (float) (tiles.entry(block, ofTile[k] % Tiles.HEIGHT) * root[k] * factor);
                }
            });
            count += ofTile.length;
        }
        return new Packed(
                places, Arrays.stream(places).map(SymmetricMatrix::columnOffset).toArray(), count, stride, packed);
    }

    private interface BlockVisitor {
        void visit(int place, Tiles tiles, int block);
    }

    private void forEachBlock(Group group, int tile, BlockVisitor visitor) {
        for (int phase = 0; phase < problem.phases(); phase++) {
            if (!group.phaseGroup().has(phase)) {
                continue;
            }
            for (Panel panel : group.span().panels()) {
                int first = phase * problem.matrix().columns() + panel.firstColumn();
                for (int block = panel.start(tile); block < panel.start(tile + 1); block++) {
                    int place = variables.place()[first + panel.tiles().column()[block]];
                    if (place >= 0) {
                        visitor.visit(place, panel.tiles(), block);
                    }
                }
            }
        }
    }

    private void add(Packed packed, int stripe) {
        int[] places = packed.places();
        int end = firstAtLeast(places, (stripe + 1) * SymmetricMatrix.SIDE);
        float[] patch = new float[Kernels.PATCH_ROWS * Kernels.PATCH_COLUMNS];
        for (int i = firstAtLeast(places, stripe * SymmetricMatrix.SIDE); i < end; i += Kernels.PATCH_ROWS) {
            for (int j = i; j < places.length; j += Kernels.PATCH_COLUMNS) {
                Arrays.fill(patch, 0);
                Processor.KERNELS.addPatch(packed.value(), i, j, packed.stride(), packed.rows(), patch);
                for (int row = i; row < Math.min(end, i + Kernels.PATCH_ROWS); row++) {
                    scatter(packed, row, j, patch, (row - i) * Kernels.PATCH_COLUMNS, result.stripe(stripe));
                }
            }
        }
    }

    private static void scatter(Packed packed, int row, int firstColumn, float[] patch, int at, float[] stripe) {
        int[] offsets = packed.offsets();
        int rowOffset = SymmetricMatrix.rowOffset(packed.places()[row]);
        int end = Math.min(offsets.length, firstColumn + Kernels.PATCH_COLUMNS);
        for (int j = Math.max(row, firstColumn); j < end; j++) {
            stripe[rowOffset + offsets[j]] += patch[at + j - firstColumn];
        }
    }

    private static int firstAtLeast(int[] ascending, int value) {
        int found = Arrays.binarySearch(ascending, value);
        return found >= 0 ? found : -found - 1;
    }
}
