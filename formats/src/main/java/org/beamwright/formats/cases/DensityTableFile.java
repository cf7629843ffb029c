package org.beamwright.formats.cases;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.beamwright.core.InputException;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.formats.text.CsvRow;
import org.beamwright.formats.text.CsvTable;
import org.beamwright.formats.text.Words;

/** Reads a user's CT calibration: rows of CT number in HU and mass density. */
public final class DensityTableFile {
    private static final int MAX_BYTES = 1 << 20;

    private DensityTableFile() {}

    public static DensityTable read(Path file) {
        CsvTable table = CsvTable.read(file, MAX_BYTES);
        table.header().filter(row -> row.isNumber(0) || row.isNumber(1)).ifPresent(row -> {
            throw row.error("this row is neither a header nor two numbers; mend it, or put a header below it");
        });
        OptionalInt hu =
                table.column("hu", "ct number", "ct number hu", "ct", "ct value", "hounsfield", "hounsfield units");
        OptionalInt kilograms = table.column("density kg/m3", "density kg/m³", "mass density kg/m3");
        OptionalInt grams = table.column(
                "density",
                "mass density",
                "density g/cm3",
                "density g/cm³",
                "density g/cc",
                "mass density g/cm3",
                "mass density g/cm³");
        boolean named = hu.isPresent() && (grams.isPresent() || kilograms.isPresent());
        if (!named) {
            requireTwoPlainColumns(table);
        }
        int densityColumn = grams.orElse(kilograms.orElse(hu.orElse(0) == 0 ? 1 : 0));
        int huColumn = hu.orElse(densityColumn == 0 ? 1 : 0);
        double perGramPerCc = grams.isEmpty() && kilograms.isPresent() ? 1000 : 1;
        List<CsvRow> rows = table.data().stream()
                .sorted(Comparator.comparingDouble(row -> row.number(huColumn)))
                .toList();
        double[] hounsfield =
                rows.stream().mapToDouble(row -> row.number(huColumn)).toArray();
        double[] density = rows.stream()
                .mapToDouble(row -> row.number(densityColumn) / perGramPerCc)
                .toArray();
        try {
            return new DensityTable(hounsfield, density);
        } catch (InputException e) {
            throw new InputException(file + ": " + e.getMessage(), e);
        }
    }

    private static void requireTwoPlainColumns(CsvTable table) {
        Optional<CsvRow> electrons = table.header()
                .filter(row -> row.cells().stream()
                        .map(Words::key)
                        .anyMatch(key -> key.contains("electron") || key.equals("red") || key.equals("ed")));
        if (electrons.isPresent()) {
            throw electrons
                    .get()
                    .error("this is a table of electron density; give mass density, in a column \"density\"");
        }
        for (CsvRow row : table.data()) {
            if (row.cells().size() > 2) {
                throw row.error("there are more than two columns; head the right ones \"HU\" and \"density\"");
            }
        }
    }
}
