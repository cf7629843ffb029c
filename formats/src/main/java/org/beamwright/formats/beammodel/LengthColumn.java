package org.beamwright.formats.beammodel;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.beamwright.formats.text.CsvRow;
import org.beamwright.formats.text.CsvTable;

/** @param unit "mm" or "cm" as the column's name says, or empty */
record LengthColumn(int index, String unit) {
    static Optional<LengthColumn> find(CsvTable table, String... names) {
        for (String unit : List.of("mm", "cm", "")) {
            OptionalInt found =
                    table.column(Stream.of(names).map(name -> name + " " + unit).toArray(String[]::new));
            if (found.isPresent()) {
                return Optional.of(new LengthColumn(found.getAsInt(), unit));
            }
        }
        return Optional.empty();
    }

    /** A length with no unit is in mm. */
    double mm(CsvRow row) {
        double length = row.number(index);
        // Rounding makes 1.83 cm the same number as 18.3 mm.
        return Math.rint((unit.equals("cm") ? 10 * length : length) * 1e6) / 1e6 + 0.0;
    }
}
