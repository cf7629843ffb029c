package org.beamwright.core.objective;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.fluence.InfluenceMatrix;
import org.beamwright.core.fluence.SparseRows;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.sampling.Region;
import org.beamwright.core.sampling.VoxelSample;

/** One beam's beamlets and their dose to a sample's rows. */
record BeamMatrix(BeamletGrid beamlets, InfluenceMatrix influence) {
    /** Beamlets reach this far beyond the targets, so that the penumbra can lie outside them. */
    private static final double MARGIN_MM = 5;

    static BeamMatrix compute(
            VoxelSample sample, BeamFrame frame, double beamletMm, Function<BeamletGrid, SparseRows> voxelRows) {
        BeamletGrid beamlets = BeamletGrid.covering(
                frame, sample.anatomy().patient().grid(), sample.anatomy().targetVoxels(), beamletMm, MARGIN_MM);
        return new BeamMatrix(beamlets, InfluenceMatrix.of(withMeanRows(voxelRows.apply(beamlets), sample)));
    }

    long bytes() {
        return influence.bytes();
    }

    /** Appends the mean dose of each region that the sample averages. */
    static SparseRows withMeanRows(SparseRows voxelRows, VoxelSample sample) {
        List<Region> means = sample.means();
        if (means.isEmpty()) {
            return voxelRows;
        }
        int entries = voxelRows.start()[voxelRows.rows()];
        int[] start = Arrays.copyOf(voxelRows.start(), voxelRows.start().length + means.size());
        int[] column = Arrays.copyOf(voxelRows.column(), entries + means.size() * voxelRows.columns());
        float[] value = Arrays.copyOf(voxelRows.value(), column.length);
        for (int n = 0; n < means.size(); n++) {
            double[] meanGyPerMu = meanRow(voxelRows, means.get(n));
            for (int beamlet = 0; beamlet < meanGyPerMu.length; beamlet++) {
                column[entries] = beamlet;
                value[entries++] = (float) meanGyPerMu[beamlet];
            }
            start[voxelRows.start().length + n] = entries;
        }
        return new SparseRows(voxelRows.columns(), start, column, value);
    }

    private static double[] meanRow(SparseRows voxelRows, Region region) {
        double[] mean = new double[voxelRows.columns()];
        double voxels = region.totalVoxels();
        for (int n = 0; n < region.size(); n++) {
            int row = region.rows()[n];
            double share = region.voxels()[n] / voxels;
            for (int entry = voxelRows.start()[row]; entry < voxelRows.start()[row + 1]; entry++) {
                mean[voxelRows.column()[entry]] += share * voxelRows.value()[entry];
            }
        }
        return mean;
    }
}
