package org.beamwright.core.dose;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Predicate;
import org.beamwright.core.fluence.SparseRows;
import org.beamwright.core.geometry.Vec3;

/** Turns a traced beam into a sparse matrix, whose row for a voxel holds the beamlets near it. */
final class TruncatedRows {
    /** Modulated fluence scatters about as an open field does whose side is this share of its own. */
    private static final double OPEN_SHARE = 0.7;

    /** Entries under this share of a row's sum are left out. */
    private static final float NEGLIGIBLE = 0.001f;

    private final TracedBeam traced;
    private final BeamletGrid grid;
    private final Truncation truncation;
    private final int[] beamletOf;
    private final float sizeMm;
    private final float halfFieldMm;
    private final float foldedShare;
    private final float[] across;
    private final float[] up;

    /** The beamlets around the present voxel, and its dose from each. */
    private final float[] window;

    private int wide;
    private int high;
    private int[] column;
    private float[] value;
    private int entries;

    TruncatedRows(TracedBeam traced, BeamletGrid grid, Truncation truncation) {
        this.traced = traced;
        this.grid = grid;
        this.truncation = truncation;
        beamletOf = new int[grid.columns() * grid.rows()];
        Arrays.fill(beamletOf, -1);
        for (int beamlet = 0; beamlet < grid.count(); beamlet++) {
            beamletOf[grid.cells()[beamlet]] = beamlet;
        }
        sizeMm = (float) grid.sizeMm();
        halfFieldMm = (float) (OPEN_SHARE * sizeMm * Math.sqrt(grid.count()) / 2);
        foldedShare = centred(halfFieldMm / truncation.foldedSigmaMm);
        across = new float[(int) (2 * truncation.reachMm / sizeMm) + 2];
        up = new float[across.length];
        window = new float[across.length * up.length];
        column = new int[traced.xMm.length * Math.min(16, window.length) + window.length];
        value = new float[column.length];
    }

    /** Returns a test of a projected point that passes wherever the matrix of these beamlets can have an entry. */
    static Predicate<Vec3> withinReach(BeamletGrid grid, Truncation truncation) {
        int rim = (int) (truncation.reachMm / grid.sizeMm()) + 1;
        int columns = grid.columns() + 2 * rim;
        BitSet near = new BitSet();
        for (int cell : grid.cells()) {
            for (int row = 0; row <= 2 * rim; row++) {
                int first = (cell / grid.columns() + row) * columns + cell % grid.columns();
                near.set(first, first + 2 * rim + 1);
            }
        }
        return seen -> {
            double column = seen.x() / grid.sizeMm() - grid.firstColumn() + rim;
            double row = seen.y() / grid.sizeMm() - grid.firstRow() + rim;
            return column >= 0
                    && column < columns
                    && row >= 0
                    && row < grid.rows() + 2 * rim
                    && near.get(((int) row) * columns + (int) column);
        };
    }

    SparseRows all() {
        int[] start = new int[traced.xMm.length + 1];
        for (int n = 0; n < traced.xMm.length; n++) {
            if (entries + window.length > column.length) {
                column = Arrays.copyOf(column, 2 * column.length);
                value = Arrays.copyOf(value, column.length);
            }
            addRow(n);
            start[n + 1] = entries;
        }
        return new SparseRows(grid.count(), start, Arrays.copyOf(column, entries), Arrays.copyOf(value, entries));
    }

    private void addRow(int n) {
        float x = traced.xMm[n] - grid.firstColumn() * sizeMm;
        float y = traced.yMm[n] - grid.firstRow() * sizeMm;
        int left = Math.max(0, cell(x - truncation.reachMm));
        int bottom = Math.max(0, cell(y - truncation.reachMm));
        wide = Math.min(across.length, Math.min(grid.columns(), cell(x + truncation.reachMm) + 1) - left);
        high = Math.min(up.length, Math.min(grid.rows(), cell(y + truncation.reachMm) + 1) - bottom);
        if (wide > 0 && high > 0) {
            float total = fillWindow(n, left * sizeMm - x, bottom * sizeMm - y);
            keepWindow(bottom * grid.columns() + left, NEGLIGIBLE * total);
        }
    }

    private int cell(float atMm) {
        return (int) Math.floor(atMm / sizeMm);
    }

    /** Takes the window's corner as seen from the voxel, and returns the sum of the components' strengths. */
    private float fillWindow(int n, float leftMm, float bottomMm) {
        Arrays.fill(window, 0);
        float total = 0;
        float folded = 0;
        for (int c = n * traced.components; c < (n + 1) * traced.components; c++) {
            if (traced.sigmaMm[c] > truncation.foldedSigmaMm) {
                float ratio = centred(halfFieldMm / traced.sigmaMm[c]) / foldedShare;
                folded += traced.gyPerMu[c] * (ratio * ratio);
            } else {
                total += traced.gyPerMu[c];
                addGaussian(traced.gyPerMu[c], traced.sigmaMm[c], leftMm, bottomMm);
            }
        }
        addGaussian(folded, truncation.foldedSigmaMm, leftMm, bottomMm);
        return total + folded;
    }

    private void addGaussian(float gyPerMu, float sigmaMm, float leftMm, float bottomMm) {
        shares(across, wide, leftMm, 1 / traced.stretch.alongX(sigmaMm));
        shares(up, high, bottomMm, 1 / traced.stretch.alongY(sigmaMm));
        // One loop, since Java compiles each nested one into many versions, at a cost that so few turns never repay.
        for (int at = 0, i = 0, j = 0; j < high; at++) {
            window[at] += gyPerMu * up[j] * across[i];
            if (++i == wide) {
                i = 0;
                j++;
            }
        }
    }

    private void keepWindow(int firstCell, float least) {
        for (int at = 0, i = 0, rowCell = firstCell; at < wide * high; at++) {
            int beamlet = beamletOf[rowCell + i];
            if (beamlet >= 0 && window[at] > least) {
                column[entries] = beamlet;
                value[entries++] = window[at];
            }
            if (++i == wide) {
                i = 0;
                rowCell += grid.columns();
            }
        }
    }

    /** Writes the Gaussian's share in each of some intervals in a row. */
    private void shares(float[] shares, int count, float firstEdgeMm, float perMm) {
        float below = Gauss.below(firstEdgeMm * perMm);
        for (int n = 0; n < count; n++) {
            float next = Gauss.below((firstEdgeMm + (n + 1) * sizeMm) * perMm);
            shares[n] = next - below;
            below = next;
        }
    }

    private static float centred(float sigmas) {
        return 2 * Gauss.below(sigmas) - 1;
    }
}
