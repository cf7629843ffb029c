package org.beamwright.formats.cases;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.beamwright.core.InputException;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.formats.dicom.codec.DicomFile;
import org.beamwright.formats.dicom.codec.Limits;

/** Adds doses. Those on one grid are added exactly, and only sums on different grids are interpolated. */
final class DoseSum {
    private final Map<Grid, float[]> sums = new LinkedHashMap<>();
    private final Map<List<Object>, Path> seen = new HashMap<>();
    private long heldBytes;

    /** Refuses a second copy of a file. Two beams may give the same dose, but their files differ. */
    void add(Path file, DoseGrid dose) {
        DicomFile bytes = DicomFile.of(file);
        Path twin = seen.putIfAbsent(List.of(bytes.size(), bytes.checksum()), file);
        if (twin != null) {
            throw new InputException(
                    twin + " and " + file + " are the same dose; give it once, with --scale if it is delivered twice");
        }
        float[] sum = sums.putIfAbsent(dose.grid(), dose.doseGy());
        if (sum == null && sums.size() > 1) {
            hold(dose.grid().size());
        }
        for (int voxel = 0; sum != null && voxel < sum.length; voxel++) {
            sum[voxel] += dose.doseGy()[voxel];
        }
    }

    /** Returns the sum on a grid that covers all the doses and is as fine as the finest. */
    DoseGrid total(Consumer<String> warnings) {
        List<DoseGrid> doses = sums.entrySet().stream()
                .map(sum -> new DoseGrid(sum.getKey(), sum.getValue()))
                .toList();
        if (doses.size() == 1) {
            return doses.get(0);
        }
        warnings.accept(
                "The doses lie on different grids, so they were interpolated to the finest; each counts as 0 Gy beyond its own");
        Grid finest = sums.keySet().stream()
                .min(Comparator.comparingDouble(Grid::voxelCc))
                .orElseThrow();
        Grid grid = sums.keySet().stream()
                .map(Box::of)
                .reduce(Box::union)
                .orElseThrow()
                .grid(finest.spacingMm(), Box.of(finest).lowMm());
        hold(grid.size());
        float[] sumGy = new float[grid.size()];
        for (DoseGrid dose : doses) {
            for (int voxel = 0; voxel < sumGy.length; voxel++) {
                sumGy[voxel] += (float) dose.atGy(grid.centreMm(voxel));
            }
        }
        return new DoseGrid(grid, sumGy);
    }

    private void hold(int voxels) {
        heldBytes += 4L * voxels;
        if (heldBytes > Limits.heldBytes()) {
            throw new InputException(
                    "the doses lie on different grids, and their sum takes " + Limits.beyondHeldBytes());
        }
    }
}
