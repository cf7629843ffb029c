package org.beamwright.core.dose;

import org.beamwright.core.Internal;
import org.beamwright.core.fluence.SparseRows;

/** One beam's kernel at each of some voxels. Positions and widths are projected to the isocentre plane. */
public final class TracedBeam implements BeamInfluence {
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
        float widthMm = Float.NaN;
        float rung = 0;
        for (int n = first; n < end; n++) {
            int entry = n * components + component;
            if (ladder.reaches(xMm[n], yMm[n], sigmaMm[entry])) {
                // The head's components have one width.
                if (sigmaMm[entry] != widthMm) {
                    widthMm = sigmaMm[entry];
                    rung = BlurLadder.rung(widthMm);
                }
                doseGy[n] += gyPerMu[entry] * ladder.at(xMm[n], yMm[n], rung);
            }
        }
    }

    /** Returns a sparse matrix in Gy per MU that comes near the dose, with a row for each voxel and a column for each beamlet. */
    public SparseRows influence(BeamletGrid grid) {
        return influence(grid, Truncation.USUAL);
    }

    @Override
    @Internal
    public SparseRows influence(BeamletGrid grid, Truncation truncation) {
        return new TruncatedRows(this, grid, truncation).all();
    }
}
