package org.beamwright.core.delivery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.dose.BeamletGrid;

/**
 * How the leaf pairs lie over one beam's beamlets. A row is a leaf pair that covers some beamlet; positions along it are
 * in beamlet columns.
 */
final class LeafRows {
    private final BeamletGrid grid;
    private final Mlc mlc;
    private final List<Row> rows = new ArrayList<>();

    /** For each beamlet that a leaf pair covers: its column, and the share of its height that is covered. */
    private record Row(int leaf, int[] beamlet, int[] column, double[] share, boolean[] usable) {}

    LeafRows(BeamletGrid grid, Mlc mlc) {
        this.grid = grid;
        this.mlc = mlc;
        double[] edgesMm = mlc.leafEdgesMm();
        Jaws jaws = beamletsSpan();
        if (jaws.y1Mm() < edgesMm[0] - 2 * grid.sizeMm()
                || jaws.y2Mm() > edgesMm[mlc.leafPairs()] + 2 * grid.sizeMm()) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "the targets need a field from %.0f to %.0f mm across the leaves, and the MLC spans %.0f to %.0f mm;"
                            + " move the isocentre, turn the collimator or use a longer MLC",
                    jaws.y1Mm(),
                    jaws.y2Mm(),
                    edgesMm[0],
                    edgesMm[mlc.leafPairs()]));
        }
        for (int leaf = 0; leaf < mlc.leafPairs(); leaf++) {
            addRow(leaf);
        }
    }

    int count() {
        return rows.size();
    }

    int columns() {
        return grid.columns();
    }

    int beamlets() {
        return grid.count();
    }

    double columnMm() {
        return grid.sizeMm();
    }

    int leaf(int row) {
        return rows.get(row).leaf();
    }

    /** Returns the leaves' width, less what the jaws hide. */
    double widthMm(int row) {
        Jaws jaws = jaws();
        return Math.min(jaws.y2Mm(), mlc.leafEdgesMm()[leaf(row) + 1])
                - Math.max(jaws.y1Mm(), mlc.leafEdgesMm()[leaf(row)]);
    }

    /** Leaves may open only over beamlets, since the optimiser cannot see dose from anywhere else. */
    boolean isUsable(int row, int column) {
        return column >= 0 && column < columns() && rows.get(row).usable()[column];
    }

    /** Returns the first column in the direction that is not usable. */
    int usableUntil(int row, int column, int direction) {
        while (isUsable(row, column)) {
            column += direction;
        }
        return column;
    }

    double xMm(double column) {
        return (grid.firstColumn() + column) * grid.sizeMm();
    }

    /** The inverse of {@link #xMm}, within the jaws. */
    double columnAt(double xMm) {
        return Math.max(0, Math.min(columns(), xMm / grid.sizeMm() - grid.firstColumn()));
    }

    /** The jaws open over the beamlets, but never past the outermost leaves, where nothing else would stop the beam. */
    Jaws jaws() {
        Jaws span = beamletsSpan();
        double[] edgesMm = mlc.leafEdgesMm();
        return new Jaws(
                span.x1Mm(),
                span.x2Mm(),
                Math.max(edgesMm[0], span.y1Mm()),
                Math.min(edgesMm[mlc.leafPairs()], span.y2Mm()));
    }

    private Jaws beamletsSpan() {
        return new Jaws(
                xMm(0),
                xMm(columns()),
                grid.firstRow() * grid.sizeMm(),
                (grid.firstRow() + grid.rows()) * grid.sizeMm());
    }

    /** Adds a row's profile, which starts at the pad, to the beamlets that start at the offset. */
    void spread(int row, double[] profile, int pad, double[] beamlets, int offset) {
        Row r = rows.get(row);
        for (int n = 0; n < r.beamlet().length; n++) {
            beamlets[offset + r.beamlet()[n]] += r.share()[n] * profile[pad + r.column()[n]];
        }
    }

    /** The transpose of {@link #spread}; it overwrites the profile. */
    void gather(int row, double[] profile, int pad, double[] beamlets, int offset) {
        Row r = rows.get(row);
        Arrays.fill(profile, 0);
        for (int n = 0; n < r.beamlet().length; n++) {
            profile[pad + r.column()[n]] += r.share()[n] * beamlets[offset + r.beamlet()[n]];
        }
    }

    /** Returns the mean of the beamlets under each column of a row. */
    double[] profile(int row, double[] beamlets, int offset) {
        double[] profile = new double[columns()];
        gather(row, profile, 0, beamlets, offset);
        double scale = grid.sizeMm() / widthMm(row);
        return Arrays.stream(profile).map(sum -> sum * scale).toArray();
    }

    private void addRow(int leaf) {
        IntToDoubleFunction covered = beamlet -> {
            int row = grid.firstRow() + grid.cells()[beamlet] / columns();
            return Math.min(row + 1, mlc.leafEdgesMm()[leaf + 1] / grid.sizeMm())
                    - Math.max(row, mlc.leafEdgesMm()[leaf] / grid.sizeMm());
        };
        int[] beamlets = IntStream.range(0, grid.count())
                .filter(b -> covered.applyAsDouble(b) > 1e-9)
                .toArray();
        if (beamlets.length > 0) {
            int[] columns = Arrays.stream(beamlets)
                    .map(b -> grid.cells()[b] % columns())
                    .toArray();
            boolean[] usable = new boolean[columns()];
            Arrays.stream(columns).forEach(column -> usable[column] = true);
            rows.add(new Row(
                    leaf,
                    beamlets,
                    columns,
                    Arrays.stream(beamlets).mapToDouble(covered).toArray(),
                    usable));
        }
    }
}
