package org.beamwright.formats.openkbp;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.text.Decimals;

/** OpenKBP's dose.csv, in Gy for the whole course. */
public final class OpenKbpDose {
    private static final double HIGHEST_GY = 500;
    private static final float LEAST_WRITTEN_GY = 0.001f;

    private OpenKbpDose() {}

    /** Returns the grid of a case's files, given the size of its voxels. */
    @Internal
    public static Grid fileGrid(Vec3 spacingMm) {
        int side = SparseCsv.SIDE;
        return new Grid(side, side, side, new Vec3(0, 0, -(side - 1) * spacingMm.z()), spacingMm);
    }

    /** Reads a dose onto the grid of its case's files. */
    public static DoseGrid read(Path file, Grid fileGrid) {
        SparseCsv rows = SparseCsv.readValues(file);
        if (rows.isEmpty()) {
            throw new InputException(file + " has no row of dose; export it again");
        }
        float[] doseGy = rows.dense();
        float unitsPerGy = rows.saysCentigray() ? 100 : 1;
        for (int voxel = 0; voxel < doseGy.length; voxel++) {
            doseGy[voxel] /= unitsPerGy;
            if (doseGy[voxel] < 0 || doseGy[voxel] > HIGHEST_GY) {
                throw new InputException(file + " has a dose of " + Decimals.significant(doseGy[voxel], 6)
                        + " Gy, outside 0 to 500; if its values are in cGy, make its header \",data (cGy)\"");
            }
        }
        return new DoseGrid(fileGrid, doseGy);
    }

    /** Writes the dose wherever there is any, also beyond the possible-dose mask, which the cord can leave. */
    public static void write(DoseGrid dose, Grid fileGrid, Path file) {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(",data\n");
            for (int index = 0; index < SparseCsv.VOXELS; index++) {
                float doseGy = (float) dose.atGy(fileGrid.centreMm(SparseCsv.voxelOf(index)));
                if (doseGy >= LEAST_WRITTEN_GY) {
                    out.append(Integer.toString(index))
                            .append(',')
                            .append(Float.toString(doseGy))
                            .append('\n');
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + file + ": " + e.getMessage(), e);
        }
    }
}
