package org.beamwright.core.fluence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.kernel.Kernels;
import org.beamwright.core.fluence.kernel.Panel;
import org.beamwright.core.fluence.kernel.Processor;
import org.beamwright.core.fluence.kernel.Span;
import org.beamwright.core.fluence.kernel.Tiles;
import org.beamwright.core.fluence.kernel.Vectors;

/**
 * Dose per unit of fluence: a row for each voxel, a column for each beamlet. Immutable, and quickest when neighbouring
 * rows are neighbouring voxels. Products are computed in double precision.
 */
public final class InfluenceMatrix {
    // A part of a product ends by summing lanes for every column, which must stay small beside its other work.
    private static final int BLOCKS_PER_COLUMN_IN_PART = 12;
    private static final int MAX_PARTS = 32;

    private static final int EXACT = Integer.MAX_VALUE;

    /** Sets of rows, one above another. Each begins on a new tile, so "padded" row numbers have gaps. */
    private final List<Span> bands;

    private final int columns;
    private final int tiles;
    private final List<Span> parts;

    private InfluenceMatrix(List<Span> bands, int columns) {
        this.bands = bands;
        this.columns = columns;
        this.tiles = bands.get(bands.size() - 1).to();
        this.parts = bands.stream()
                .flatMap(band -> {
                    long worthwhile = band.blocks() / (BLOCKS_PER_COLUMN_IN_PART * (columns + 1L));
                    return band.cut(Long.highestOneBit(Math.min(MAX_PARTS, worthwhile))).stream();
                })
                .toList();
    }

    /** Keeps every bit of every entry. */
    public static InfluenceMatrix exact(SparseRows rows) {
        return of(Tiling.exact(List.of(rows), inOrder(rows), Parallel.SERIAL));
    }

    /**
     * Rounds each entry to eight significant bits, which takes a third of the memory and time of {@link #exact}. The
     * change is far less than what truncation takes from a beamlet's dose, and is corrected with it.
     */
    public static InfluenceMatrix of(SparseRows rows) {
        return of(new Panel(Tiling.rounded(rows, inOrder(rows), Parallel.SERIAL), 0, 0, null));
    }

    static InfluenceMatrix of(Panel panel) {
        return new InfluenceMatrix(List.of(band(panel)), panel.tiles().columns());
    }

    private static int[] inOrder(SparseRows rows) {
        return IntStream.range(0, rows.rows()).toArray();
    }

    /** Joins matrices that have the same rows, without copying them. */
    public static InfluenceMatrix beside(List<InfluenceMatrix> matrices) {
        InfluenceMatrix first = matrices.get(0);
        if (!matrices.stream().allMatch(matrix -> matrix.bandRows().equals(first.bandRows()))) {
            throw new IllegalArgumentException("matrices side by side need the same rows");
        }
        List<Span> bands = new ArrayList<>();
        for (Span band : first.bands) {
            List<Panel> panels = new ArrayList<>();
            int offset = 0;
            for (InfluenceMatrix matrix : matrices) {
                for (Panel panel : matrix.bands.get(bands.size()).panels()) {
                    panels.add(panel.moved(0, offset));
                }
                offset += matrix.columns;
            }
            bands.add(new Span(panels, band.from(), band.to()));
        }
        return new InfluenceMatrix(
                bands, matrices.stream().mapToInt(InfluenceMatrix::columns).sum());
    }

    /** Returns a copy in which each tile's entries lie together, however many matrices were put side by side. A pass over it takes a third less time. */
    @Internal
    public InfluenceMatrix joined(Parallel parallel) {
        return new InfluenceMatrix(
                bands.stream()
                        .map(band -> Tiling.joined(band, columns, parallel))
                        .toList(),
                columns);
    }

    /** Returns this matrix, not copied, with more rows after its own. */
    public InfluenceMatrix above(SparseRows extraRows) {
        if (extraRows.columns() != columns) {
            throw new IllegalArgumentException("expected " + columns + " columns, not " + extraRows.columns());
        }
        List<Span> stacked = new ArrayList<>(bands);
        stacked.add(band(Tiling.exact(List.of(extraRows), inOrder(extraRows), Parallel.SERIAL)
                .moved(tiles(), 0)));
        return new InfluenceMatrix(stacked, columns);
    }

    private static Span band(Panel panel) {
        return new Span(
                List.of(panel),
                panel.firstTile(),
                panel.firstTile() + panel.tiles().count());
    }

    public int rows() {
        return bandRows().stream().mapToInt(Integer::intValue).sum();
    }

    public int columns() {
        return columns;
    }

    public long bytes() {
        return bands.stream()
                .flatMap(band -> Arrays.stream(band.panelsToDepth(EXACT)))
                .mapToLong(panel -> panel.tiles().bytes())
                .sum();
    }

    public double[] times(double[] x, Parallel parallel) {
        requireLength(x, columns);
        boolean[] all = new boolean[tiles()];
        Arrays.fill(all, true);
        double[] padded = paddedTimes(x, all, parallel);
        return Arrays.stream(paddedRows()).mapToDouble(row -> padded[row]).toArray();
    }

    public double[] transposeTimes(double[] y, Parallel parallel) {
        requireLength(y, rows());
        double[] padded = new double[tiles() * Tiles.HEIGHT];
        int[] place = paddedRows();
        for (int row = 0; row < y.length; row++) {
            padded[place[row]] = y[row];
        }
        return paddedTransposeTimes(padded, false, parallel);
    }

    /** Returns a copy without its zeros. */
    public SparseRows toRows() {
        int[] start = new int[rows() + 1];
        forEachEntry((row, column, value) -> start[row + 1]++);
        Arrays.parallelPrefix(start, Math::addExact);
        int[] next = start.clone();
        int[] columnOf = new int[start[start.length - 1]];
        float[] valueOf = new float[columnOf.length];
        forEachEntry((row, column, value) -> {
            columnOf[next[row]] = column;
            valueOf[next[row]++] = value;
        });
        return new SparseRows(columns, start, columnOf, valueOf);
    }

    private interface EntryVisitor {
        void visit(int row, int column, float value);
    }

    private void forEachEntry(EntryVisitor visitor) {
        int firstRow = 0;
        for (Span band : bands) {
            for (Panel panel : band.panels()) {
                Tiles tiles = panel.tiles();
                for (int row = 0; row < tiles.rows(); row++) {
                    int tile = row / Tiles.HEIGHT;
                    for (int block = tiles.start()[tile]; block < tiles.start()[tile + 1]; block++) {
                        float value = (float) panel.exactEntry(panel.firstTile() + tile, block, row % Tiles.HEIGHT);
                        if (value != 0) {
                            visitor.visit(firstRow + row, panel.firstColumn() + tiles.column()[block], value);
                        }
                    }
                }
            }
            firstRow += rowsOf(band);
        }
    }

    int tiles() {
        return tiles;
    }

    List<Span> bands() {
        return bands;
    }

    long blocks() {
        return bands.stream().mapToLong(Span::blocks).sum();
    }

    /** Returns the pieces of work, which depend on the matrix alone so that sums have one order. */
    List<Span> parts() {
        return parts;
    }

    /** Returns each row's padded number. */
    int[] paddedRows() {
        int[] padded = new int[rows()];
        int row = 0;
        for (Span band : bands) {
            int rows = rowsOf(band);
            for (int k = 0; k < rows; k++) {
                padded[row++] = band.from() * Tiles.HEIGHT + k;
            }
        }
        return padded;
    }

    double[] paddedTimes(double[] x, boolean[] wantedTiles, Parallel parallel) {
        double[] z = new double[tiles() * Tiles.HEIGHT];
        parallel.forEach(parts.size(), index -> {
            Span part = parts.get(index);
            for (Panel panel : part.panelsToDepth(EXACT)) {
                for (int tile = part.from(); tile < part.to(); tile++) {
                    if (wantedTiles[tile]) {
                        Processor.KERNELS.addDose(panel, tile, x, z);
                    }
                }
            }
        });
        return z;
    }

    /** With {@code squared}, uses the squares of the rounded entries, which gives the diagonal of a Hessian. */
    double[] paddedTransposeTimes(double[] y, boolean squared, Parallel parallel) {
        double[] sum = new double[columns];
        for (double[] share : parallel.map(parts.size(), index -> transposeTimes(parts.get(index), y, squared))) {
            Vectors.addScaled(sum, 1, share);
        }
        return sum;
    }

    private double[] transposeTimes(Span part, double[] y, boolean squared) {
        double[] lanes = new double[columns * Kernels.DOUBLE_SUMS];
        Panel[] panels = part.panelsToDepth(squared ? 1 : EXACT);
        for (int tile = part.from(); tile < part.to(); tile++) {
            if (Vectors.anyNonzero(y, tile * Tiles.HEIGHT, Tiles.HEIGHT)) {
                for (Panel panel : panels) {
                    Processor.KERNELS.addGradient(panel, tile, y, squared, lanes);
                }
            }
        }
        return Vectors.sumLanes(lanes);
    }

    private List<Integer> bandRows() {
        return bands.stream().map(InfluenceMatrix::rowsOf).toList();
    }

    private static int rowsOf(Span band) {
        return band.panels().get(0).tiles().rows();
    }

    static void requireLength(double[] vector, int length) {
        if (vector.length != length) {
            throw new IllegalArgumentException("expected " + length + " values, not " + vector.length);
        }
    }
}
