package org.beamwright.formats.matrad;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Consumer;
import org.beamwright.core.fluence.SparseRows;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Resampler;
import us.hebi.matlab.mat.types.Sparse;

/**
 * matRad's influence matrix, with the patient that it was computed for.
 *
 * @param patient on the matrix's dose grid
 * @param fractionGy a row for each voxel of that grid: the physical dose of one fraction for a bixel weight of 1
 */
public record MatRadDij(PatientCase patient, SparseRows fractionGy) {
    private static final int MAX_BIXELS = 1_000_000;
    private static final double LARGEST_GY = 1e9;

    public static MatRadDij read(Path file, Consumer<String> warnings) {
        return MatWorkspace.read(file, Set.of("ct", "cst", "dij"), workspace -> {
            MatValue dij = workspace.variable("dij");
            PatientCase patient = MatRadReader.patient(workspace, DensityTable.builtIn(), warnings);
            Grid grid = dij.optional("doseGrid")
                    .map(doseGrid -> doseGrid(dij, doseGrid, patient.grid()))
                    .orElse(patient.grid());
            MatValue doses = dij.field("physicalDose");
            if (doses.scenarios() > 1) {
                warnings.accept("The dij has " + doses.scenarios() + " scenarios; only the first is used");
            }
            if (dij.optional("RBE").or(() -> dij.optional("mAlphaDose")).isPresent()) {
                warnings.accept("The dij has a biological model, which is not used: all doses are physical");
            }
            return new MatRadDij(Resampler.onto(patient, grid), rows(doses.firstScenario(), grid));
        });
    }

    /** The dij's own copy of the CT grid says how its coordinates lie against ours. */
    private static Grid doseGrid(MatValue dij, MatValue doseGrid, Grid ct) {
        Grid itsCt = described(dij.field("ctGrid"));
        if (itsCt.nx() != ct.nx()
                || itsCt.ny() != ct.ny()
                || itsCt.nz() != ct.nz()
                || itsCt.spacingMm().minus(ct.spacingMm()).length() > 1e-4) {
            throw dij.error("was computed on another CT than the file's ct");
        }
        Grid grid = described(doseGrid);
        return new Grid(
                grid.nx(),
                grid.ny(),
                grid.nz(),
                grid.originMm().minus(itsCt.originMm()).plus(ct.originMm()),
                grid.spacingMm());
    }

    private static Grid described(MatValue grid) {
        return Cubes.grid(
                grid,
                grid.field("y").size(),
                grid.field("x").size(),
                grid.field("z").size());
    }

    private static SparseRows rows(MatValue value, Grid grid) {
        Sparse matrix = value.sparse();
        if (matrix.getNumRows() != grid.size() || matrix.getNumCols() < 1 || matrix.getNumCols() > MAX_BIXELS) {
            throw value.error("must have a row for each of the " + grid.size() + " dose voxels, and 1 to " + MAX_BIXELS
                    + " columns");
        }
        int[] start = new int[grid.size() + 1];
        matrix.forEach((row, column, doseGy, imaginary) -> {
            if (!(doseGy >= 0 && doseGy <= LARGEST_GY) || row < 0 || row >= grid.size()) {
                throw value.error("holds " + doseGy + " at (" + (row + 1) + "," + (column + 1)
                        + "), which is no dose of a voxel");
            }
            start[Cubes.voxelOf(row, grid) + 1]++;
        });
        Arrays.parallelPrefix(start, Integer::sum);
        SparseRows rows =
                new SparseRows(matrix.getNumCols(), start, new int[start[grid.size()]], new float[start[grid.size()]]);
        int[] next = start.clone();
        matrix.forEach((row, column, doseGy, imaginary) -> {
            int at = next[Cubes.voxelOf(row, grid)]++;
            rows.column()[at] = column;
            rows.value()[at] = (float) doseGy;
        });
        return rows;
    }
}
