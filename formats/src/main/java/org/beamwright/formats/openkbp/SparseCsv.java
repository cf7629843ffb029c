package org.beamwright.formats.openkbp;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.CsvRow;
import org.beamwright.formats.text.CsvTable;
import org.beamwright.formats.text.Words;

/** The "index,value" rows of one OpenKBP file. */
final class SparseCsv {
    static final int SIDE = 128;
    static final int VOXELS = SIDE * SIDE * SIDE;
    static final long MAX_BYTES = 128 << 20;

    private static final Pattern VALUE_HEADING = Pattern.compile("(data|value|dose)(c?gy)?");

    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("(N/A|[A-Z/0]+[!?])([\",;\\t].*)?");

    private final List<CsvRow> titles;
    private final int[] voxels;
    private final float[] values;

    private SparseCsv(List<CsvRow> titles, int[] voxels, float[] values) {
        this.titles = titles;
        this.voxels = voxels;
        this.values = values;
    }

    /** Reads a file in which every row has a value. */
    static SparseCsv readValues(Path file) {
        return read(file, CsvRow::number);
    }

    /** Reads a mask's voxels, ascending. Its values are empty or 1; a row with 0 is outside. */
    static int[] readMask(Path file) {
        SparseCsv mask = read(file, (row, column) -> {
            double value = row.text(column).isEmpty() ? 1 : row.number(column);
            if (value != 0 && value != 1) {
                throw row.error("a mask's value must be empty, 1 or 0; check that this file is a mask");
            }
            return value;
        });
        return IntStream.range(0, mask.voxels.length)
                .filter(n -> mask.values[n] == 1)
                .map(n -> mask.voxels[n])
                .sorted()
                .toArray();
    }

    /** The file's index runs fastest towards the feet, then to the left, then to posterior. */
    static int voxelOf(int index) {
        return index / SIDE % SIDE + SIDE * (index / (SIDE * SIDE) + SIDE * (SIDE - 1 - index % SIDE));
    }

    /** Returns every voxel's value; what is absent is 0. */
    float[] dense() {
        float[] dense = new float[VOXELS];
        for (int n = 0; n < voxels.length; n++) {
            dense[voxels[n]] = values[n];
        }
        return dense;
    }

    boolean isEmpty() {
        return voxels.length == 0;
    }

    /** True if the header says that the values are in cGy. */
    boolean saysCentigray() {
        return !titles.isEmpty()
                && titles.get(titles.size() - 1).cells().stream()
                        .anyMatch(cell -> Words.key(cell).endsWith("cgy"));
    }

    private static SparseCsv read(Path file, ToDoubleBiFunction<CsvRow, Integer> value) {
        CsvTable table = CsvTable.read(file, MAX_BYTES);
        // A spreadsheet's error in the first column looks like a comment, and would drop its voxel.
        table.comments().stream()
                .filter(SPREADSHEET_ERROR.asMatchPredicate())
                .findFirst()
                .ifPresent(error -> {
                    throw new InputException(
                            file + " has " + Words.quote("#" + error) + " where an index belongs; mend the row");
                });
        List<CsvRow> rows = table.rows();
        int first = rows.size() - table.data().size();
        int valueColumn = 1;
        boolean hasHeader = false;
        // Whatever follows the header is data, so that a damaged first row cannot pass for a title.
        for (int n = first - 1; n >= 0 && !hasHeader; n--) {
            List<String> cells = rows.get(n).cells();
            for (int column = 0; column < cells.size(); column++) {
                if (VALUE_HEADING.matcher(Words.key(cells.get(column))).matches()) {
                    hasHeader = true;
                    first = n + 1;
                    valueColumn = column;
                }
            }
        }
        if (!hasHeader && first == rows.size()) {
            throw new InputException(
                    file
                            + " has neither the header \",data\" nor any row \"index,value\"; check that it is an OpenKBP file");
        }
        int indexColumn = valueColumn == 0 ? 1 : valueColumn - 1;
        int[] voxels = new int[rows.size() - first];
        float[] values = new float[voxels.length];
        BitSet seen = new BitSet(VOXELS);
        for (int n = 0; n < voxels.length; n++) {
            CsvRow row = rows.get(first + n);
            if (row.cells().size()
                    > Math.max(2, first > 0 ? rows.get(first - 1).cells().size() : 0)) {
                throw row.error(
                        "there are more cells than \"index,value\"; with decimal commas, separate the cells by semicolons");
            }
            voxels[n] = voxelOf(index(row, indexColumn, seen));
            values[n] = (float) value.applyAsDouble(row, valueColumn);
        }
        return new SparseCsv(List.copyOf(rows.subList(0, first)), voxels, values);
    }

    private static int index(CsvRow row, int column, BitSet seen) {
        int index = row.integer(column);
        if (index < 0 || index >= VOXELS) {
            throw row.error(
                    "index " + index + " is off the 128 x 128 x 128 grid; indices run from 0 to " + (VOXELS - 1));
        }
        if (seen.get(index)) {
            throw row.error("index " + index
                    + " comes twice; remove one row, and check that no spreadsheet has rounded the indices");
        }
        seen.set(index);
        return index;
    }
}
