package org.beamwright.core.dose;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Predicate;
import org.beamwright.core.fluence.SparseRows;
import org.beamwright.core.geometry.Vec3;

/** One beam's kernel at each of some voxels. Positions and widths are projected to the isocentre plane. */
public final class TracedBeam implements BeamInfluence {
    /** Modulated fluence scatters about as an open field does whose side is this share of its own. */
    private static final double OPEN_SHARE = 0.7;

    /** Entries under this share of a row's sum are left out. */
    private static final float NEGLIGIBLE = 0.001f;

    private static final int BLOCK = 512;

    final float[] xMm;
    final float[] yMm;
    final int components;
    final OffAxis offAxis;
    final Stretch stretch;

    /** By component, whether the off-axis ratio belongs to the fluence that it comes from, and not to the voxel. */
    final boolean[] distant;

    final float[] gyPerMu;
    final float[] sigmaMm;

    TracedBeam(
            OffAxis offAxis,
            boolean[] distant,
            Stretch stretch,
            float[] xMm,
            float[] yMm,
            float[] gyPerMu,
            float[] sigmaMm) {
        this.xMm = xMm;
        this.yMm = yMm;
        this.stretch = stretch;
        this.offAxis = offAxis;
        this.distant = distant;
        components = distant.length;
        this.gyPerMu = gyPerMu;
        this.sigmaMm = sigmaMm;
    }

    @Override
    public long bytes() {
        return 8L * (xMm.length + gyPerMu.length);
    }

    @Override
    public float[] dose(FluenceMap fluence) {
        BlurLadder near = new BlurLadder(fluence, stretch);
        BlurLadder far = new BlurLadder(offAxis.scattering(fluence), stretch);
        float[] doseGy = new float[xMm.length];
        // One component at a time over a block of voxels, so that its few images stay in the cache and its branches
        // repeat.
        for (int first = 0; first < doseGy.length; first += BLOCK) {
            int end = Math.min(doseGy.length, first + BLOCK);
            for (int c = 0; c < components; c++) {
                add(distant[c] ? far : near, c, first, end, doseGy);
            }
            for (int n = first; n < end; n++) {
                doseGy[n] = Math.max(0, doseGy[n]);
            }
        }
        return doseGy;
    }

    private void add(BlurLadder ladder, int component, int first, int end, float[] doseGy) {
        for (int n = first; n < end; n++) {
            int entry = n * components + component;
            doseGy[n] += gyPerMu[entry] * ladder.at(xMm[n], yMm[n], BlurLadder.rung(sigmaMm[entry]));
        }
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

    @Override
    public SparseRows influence(BeamletGrid grid) {
        return influence(grid, Truncation.USUAL);
    }

    SparseRows influence(BeamletGrid grid, Truncation truncation) {
        int[] beamletOf = new int[grid.columns() * grid.rows()];
        Arrays.fill(beamletOf, -1);
        for (int beamlet = 0; beamlet < grid.count(); beamlet++) {
            beamletOf[grid.cells()[beamlet]] = beamlet;
        }
        float sizeMm = (float) grid.sizeMm();
        float halfFieldMm = (float) (OPEN_SHARE * sizeMm * Math.sqrt(grid.count()) / 2);
        int span = (int) (2 * truncation.reachMm / sizeMm) + 2;
        float[] across = new float[span];
        float[] up = new float[span];
        float[] window = new float[span * span];
        int[] start = new int[xMm.length + 1];
        int[] column = new int[xMm.length * 8 + window.length];
        float[] value = new float[column.length];
        int entries = 0;
        for (int n = 0; n < xMm.length; n++) {
            float x = xMm[n] - grid.firstColumn() * sizeMm;
            float y = yMm[n] - grid.firstRow() * sizeMm;
            int left = Math.max(0, (int) Math.floor((x - truncation.reachMm) / sizeMm));
            int bottom = Math.max(0, (int) Math.floor((y - truncation.reachMm) / sizeMm));
            int wide = Math.min(
                    span, Math.min(grid.columns(), (int) Math.floor((x + truncation.reachMm) / sizeMm) + 1) - left);
            int high = Math.min(
                    span, Math.min(grid.rows(), (int) Math.floor((y + truncation.reachMm) / sizeMm) + 1) - bottom);
            if (wide > 0 && high > 0) {
                if (entries + window.length > column.length) {
                    column = Arrays.copyOf(column, 2 * column.length);
                    value = Arrays.copyOf(value, column.length);
                }
                Arrays.fill(window, 0);
                float total = 0;
                float folded = 0;
                for (int c = n * components; c <= (n + 1) * components; c++) {
                    boolean last = c == (n + 1) * components;
                    if (!last && sigmaMm[c] > truncation.foldedSigmaMm) {
                        folded += gyPerMu[c]
                                * square(centred(halfFieldMm / sigmaMm[c])
                                        / centred(halfFieldMm / truncation.foldedSigmaMm));
                        continue;
                    }
                    float amplitude = last ? folded : gyPerMu[c];
                    float widthMm = last ? truncation.foldedSigmaMm : sigmaMm[c];
                    total += amplitude;
                    shares(across, wide, left * sizeMm - x, sizeMm, 1 / stretch.alongX(widthMm));
                    shares(up, high, bottom * sizeMm - y, sizeMm, 1 / stretch.alongY(widthMm));
                    for (int j = 0; j < high; j++) {
                        for (int i = 0; i < wide; i++) {
                            window[j * wide + i] += amplitude * up[j] * across[i];
                        }
                    }
                }
                for (int j = 0; j < high; j++) {
                    for (int i = 0; i < wide; i++) {
                        int beamlet = beamletOf[(bottom + j) * grid.columns() + left + i];
                        if (beamlet >= 0 && window[j * wide + i] > NEGLIGIBLE * total) {
                            column[entries] = beamlet;
                            value[entries++] = window[j * wide + i];
                        }
                    }
                }
            }
            start[n + 1] = entries;
        }
        return new SparseRows(grid.count(), start, Arrays.copyOf(column, entries), Arrays.copyOf(value, entries));
    }

    /** Writes the Gaussian's share in each of some intervals in a row. */
    private static void shares(float[] shares, int count, float firstEdgeMm, float sizeMm, float perMm) {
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

    private static float square(float value) {
        return value * value;
    }
}
