package org.beamwright.formats.matrad;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.beamwright.core.InputException;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** Reads the patient in matRad's {@code ct} and {@code cst}. The objectives in {@code cst} are left to the protocol. */
public final class MatRadReader {
    private static final int NAME_COLUMN = 1;
    private static final int VOXELS_COLUMN = 3;
    private static final int MAX_STRUCTURES = 1000;

    private MatRadReader() {}

    public static boolean isMatlabFile(Path path) {
        return Files.isRegularFile(path)
                && (path.toString().toLowerCase(Locale.ROOT).endsWith(".mat")
                        || MatWorkspace.header(path).startsWith("MATLAB"));
    }

    /** Returns the patient on the file's own grid. */
    public static PatientCase read(Path file, DensityTable table, Consumer<String> warnings) {
        return MatWorkspace.read(file, Set.of("ct", "cst"), workspace -> patient(workspace, table, warnings));
    }

    static PatientCase patient(MatWorkspace workspace, DensityTable table, Consumer<String> warnings) {
        MatValue ct = workspace.variable("ct");
        MatValue cst = workspace.variable("cst");
        requireHeadFirstSupine(ct);
        Optional<MatValue> hounsfield = ct.optional("cubeHU");
        MatValue cubes =
                hounsfield.or(() -> ct.optional("cube")).orElseThrow(() -> ct.error("has neither cubeHU nor cube"));
        if (cubes.scenarios() > 1) {
            warnings.accept("The CT has " + cubes.scenarios() + " scenarios; only the first is used");
        }
        if (hounsfield.isEmpty()) {
            warnings.accept(
                    "The CT has no cubeHU, so its relative electron densities are taken as g/cm3 and no density table applies");
        }
        MatValue cube = cubes.firstScenario();
        Grid grid = Cubes.grid(ct, cube.size(0), cube.size(1), cube.size(2));
        if (cube.size() != grid.size()) {
            throw cube.error("must have three dimensions");
        }
        float[] density = new float[grid.size()];
        int pastTable = 0;
        for (int element = 0; element < density.length; element++) {
            double value = cube.number(element);
            if (hounsfield.isEmpty() && (value < 0 || value > 25)) {
                throw cube.error("holds " + value + ", which is no relative electron density");
            }
            density[Cubes.voxelOf(element, grid)] = hounsfield.isPresent() ? table.density(value) : (float) value;
            pastTable += hounsfield.isPresent() && table.isPastEnd(value) ? 1 : 0;
        }
        if (pastTable > 0) {
            warnings.accept(table.describePastEnd(pastTable * grid.voxelCc()));
        }
        return new PatientCase(grid, density, PatientPosition.HFS, structures(cst, grid, warnings));
    }

    /** The cube of any other position may or may not have been turned on import, and a wrong guess swaps sides. */
    private static void requireHeadFirstSupine(MatValue ct) {
        Optional<MatValue> position = ct.optional("dicomInfo").flatMap(info -> info.optional("PatientPosition"));
        if (position.isPresent() && !position.get().text().equalsIgnoreCase("HFS")) {
            throw new InputException(ct.file() + " is of a patient lying "
                    + Words.quote(position.get().text())
                    + ", and a matRad file is read only for HFS; give the DICOM folder that it was made from");
        }
    }

    private static List<Structure> structures(MatValue cst, Grid grid, Consumer<String> warnings) {
        if (cst.size(0) > MAX_STRUCTURES) {
            throw cst.error("has over " + MAX_STRUCTURES + " structures");
        }
        List<Structure> structures = new ArrayList<>();
        for (int row = 0; row < cst.size(0); row++) {
            String name = cst.cell(row, NAME_COLUMN).text();
            MatValue elements = cst.cell(row, VOXELS_COLUMN).firstScenario();
            if (elements.size() == 0) {
                warnings.accept("Skipped " + Words.quote(name) + ": it has no voxel");
            } else {
                structures.add(Structure.ofMask(name, voxels(elements, grid)));
            }
        }
        return structures;
    }

    private static int[] voxels(MatValue elements, Grid grid) {
        BitSet voxels = new BitSet(grid.size());
        for (int n = 0; n < elements.size(); n++) {
            double index = elements.number(n);
            if (index < 1 || index > grid.size() || index != Math.rint(index)) {
                throw elements.error(
                        "holds the index " + Decimals.plain(index) + ", off the cube's 1 to " + grid.size());
            }
            voxels.set(Cubes.voxelOf((int) index - 1, grid));
        }
        return voxels.stream().toArray();
    }
}
