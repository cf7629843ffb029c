package org.beamwright.formats.openkbp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.formats.text.CsvRow;
import org.beamwright.formats.text.CsvTable;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** Reads an OpenKBP folder. Voxel (i, j, k) = (0, 0, 0) is at the origin, and x = +j, y = +i, z = -k. */
public final class OpenKbpReader {
    private static final String CT = "ct";
    private static final String DIMENSIONS = "voxel_dimensions";
    private static final String BODY = "possible_dose_mask";
    private static final List<String> STRUCTURES = List.of(
            "PTV70",
            "PTV63",
            "PTV56",
            "Brainstem",
            "SpinalCord",
            "LeftParotid",
            "RightParotid",
            "Esophagus",
            "Larynx",
            "Mandible");
    private static final int CT_OFFSET = 1000;
    private static final int HIGHEST_CT = 4095;
    private static final int MAX_FILES = 200;

    private final Path folder;
    private final Map<String, Path> unread = new TreeMap<>();
    private final Consumer<String> warnings;

    private OpenKbpReader(Path folder, Consumer<String> warnings) {
        this.folder = folder;
        this.warnings = warnings;
        List<Path> files = csvFiles(folder);
        if (files.size() > MAX_FILES) {
            throw new InputException(folder + " has over " + MAX_FILES + " CSV files; keep one case in a folder");
        }
        for (Path file : files) {
            Path twin = unread.put(Words.key(stem(file)), file);
            if (twin != null) {
                throw new InputException(twin + " and " + file + " name the same thing; remove one");
            }
        }
    }

    /** True if the folder has any of the files that every OpenKBP case has. */
    public static boolean isCase(Path folder) {
        List<String> keys =
                Stream.of(CT, DIMENSIONS, BODY, "PTV70").map(Words::key).toList();
        return Files.isDirectory(folder)
                && csvFiles(folder).stream().anyMatch(file -> keys.contains(Words.key(stem(file))));
    }

    /** Returns the patient on the files' own grid, with the possible-dose mask as "Body". */
    public static PatientCase read(Path folder, DensityTable table, Consumer<String> warnings) {
        return new OpenKbpReader(folder, warnings).patient(table);
    }

    private PatientCase patient(DensityTable table) {
        Path ctFile = required(CT);
        Path bodyFile = required(BODY);
        Grid grid = grid(required(DIMENSIONS));
        Structure body = Structure.ofMask("Body", SparseCsv.readMask(bodyFile));
        if (body.voxels().length == 0) {
            throw new InputException(bodyFile + " has no voxel; copy the case again");
        }
        List<Structure> structures = structures();
        structures.add(body);
        float[] values = SparseCsv.readValues(ctFile).dense();
        checkCt(ctFile, values, body);
        float[] density = new float[values.length];
        int pastTable = 0;
        for (int voxel = 0; voxel < values.length; voxel++) {
            density[voxel] = values[voxel] > 0 ? table.density(Math.min(values[voxel], HIGHEST_CT) - CT_OFFSET) : 0;
            pastTable += table.isPastEnd(Math.min(values[voxel], HIGHEST_CT) - CT_OFFSET) ? 1 : 0;
        }
        if (pastTable > 0) {
            warnings.accept(table.describePastEnd(pastTable * grid.voxelCc()));
        }
        return new PatientCase(grid, density, PatientPosition.HFS, structures);
    }

    private List<Structure> structures() {
        List<Structure> structures = new ArrayList<>();
        for (String name : STRUCTURES) {
            Path file = unread.remove(Words.key(name));
            if (file != null) {
                addMask(name, file, structures);
            }
        }
        unread.remove("dose");
        for (Path file : unread.values()) {
            try {
                addMask(stem(file), file, structures);
            } catch (InputException e) {
                warnings.accept("Skipped a file that is no mask: " + e.getMessage());
            }
        }
        return structures;
    }

    private void addMask(String name, Path file, List<Structure> structures) {
        int[] voxels = SparseCsv.readMask(file);
        if (voxels.length == 0) {
            warnings.accept("Skipped " + Words.quote(name) + ": it has no voxel");
        } else {
            structures.add(Structure.ofMask(name, voxels));
        }
    }

    /** A CT in true HU, or one cut short, would turn the patient into air without a word. */
    private static void checkCt(Path file, float[] values, Structure body) {
        long tissue = Arrays.stream(body.voxels())
                .filter(voxel -> Math.abs(values[voxel] - CT_OFFSET) < 300)
                .count();
        if (2 * tissue < body.voxels().length) {
            throw new InputException(file + " has soft tissue in only " + 100 * tissue / body.voxels().length
                    + " % of the possible-dose mask; check that it is whole, is of this patient, and holds HU + 1000");
        }
    }

    private static Grid grid(Path file) {
        CsvTable table = CsvTable.readColumn(file, 1 << 16);
        List<CsvRow> rows = table.data();
        if (rows.size() != 3 || rows.stream().anyMatch(row -> row.cells().size() > 1)) {
            throw new InputException(
                    file + " must have three lines with one number each: the voxel's size in mm along i, j and k");
        }
        Vec3 spacingMm = new Vec3(sizeMm(rows.get(1)), sizeMm(rows.get(0)), sizeMm(rows.get(2)));
        return OpenKbpDose.fileGrid(spacingMm);
    }

    private static double sizeMm(CsvRow row) {
        double sizeMm = row.number(0);
        if (sizeMm < 0.5 || sizeMm > 20) {
            throw row.error("a voxel size of " + Decimals.plain(sizeMm) + " is outside 0.5 to 20; give it in mm");
        }
        return sizeMm;
    }

    private Path required(String name) {
        Path file = unread.remove(Words.key(name));
        if (file == null) {
            throw new InputException(
                    folder + " has no " + name + ".csv, which every OpenKBP case needs; copy the case again");
        }
        return file;
    }

    private static List<Path> csvFiles(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            // Names that begin with a dot or "~$" are what macOS and Excel leave behind.
            return files.filter(file -> file.getFileName().toString().matches("(?is)(?!\\.|~\\$).+\\.csv"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new InputException(folder + " cannot be listed; check its permissions", e);
        }
    }

    private static String stem(Path file) {
        String name = file.getFileName().toString();
        return name.substring(0, name.length() - ".csv".length());
    }
}
