package org.beamwright.formats.text;

import java.util.List;
import org.beamwright.core.InputException;

/** One row of a {@link CsvTable}. Cells are trimmed, and those past the row's end are empty. */
public final class CsvRow {
    private final String source;
    private final int line;
    private final List<String> cells;
    private final boolean decimalCommas;

    CsvRow(String source, int line, List<String> cells, boolean decimalCommas) {
        this.source = source;
        this.line = line;
        this.cells = cells;
        this.decimalCommas = decimalCommas;
    }

    /** Returns the row's line in the file, from 1. */
    public int line() {
        return line;
    }

    /** Returns the cells up to the last that is not empty. */
    public List<String> cells() {
        return cells;
    }

    public String text(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    public boolean isNumber(int column) {
        return !Double.isNaN(parsed(column));
    }

    /** Returns the cell's finite number, or refuses the file. */
    public double number(int column) {
        double value = parsed(column);
        if (!Double.isNaN(value)) {
            return value;
        }
        String cell = text(column);
        if (cell.isEmpty()) {
            throw error("column " + (column + 1) + " is empty; it needs a number");
        }
        throw error(
                cell.matches("[-+]?\\d[\\d.,' ]*")
                        ? Words.quote(cell)
                                + " is ambiguous; write numbers with one kind of decimal mark and no thousands separators"
                        : Words.quote(cell) + " in column " + (column + 1)
                                + " is not a number; mend or remove the row");
    }

    public int integer(int column) {
        double value = number(column);
        if (value != (int) value) {
            throw error(Words.quote(text(column)) + " must be a whole number of at most 9 digits");
        }
        return (int) value;
    }

    /** Returns a refusal that names the file and this line. */
    public InputException error(String causeAndMend) {
        return new InputException(source + ", line " + line + ": " + causeAndMend);
    }

    private double parsed(int column) {
        return Decimals.parse(decimalCommas ? text(column).replace(',', '.') : text(column));
    }
}
