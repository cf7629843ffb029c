package org.beamwright.formats.beammodel;

import org.beamwright.formats.text.CsvRow;

/** A column of lengths. Its unit is "mm" or "cm" as its name says, or empty. */
record LengthColumn(int index, String unit) {
    /** A length with no unit is in mm. */
    double mm(CsvRow row) {
        double length = row.number(index);
        // Rounding makes 1.83 cm the same number as 18.3 mm.
        return Math.rint((unit.equals("cm") ? 10 * length : length) * 1e6) / 1e6 + 0.0;
    }
}
