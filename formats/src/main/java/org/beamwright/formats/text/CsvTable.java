package org.beamwright.formats.text;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.beamwright.core.InputException;

/**
 * A table as people save it: split by commas, semicolons, tabs, bars or spaces, with decimal points or commas, and with
 * titles, "#" comments and empty rows about it.
 */
public final class CsvTable {
    /** Bounds the memory of a file of very short rows. */
    public static final int MAX_ROWS = 3_000_000;

    private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=(.)\"?\n");
    private static final Pattern COMMA_NUMBER = Pattern.compile("[-+]?\\d*,\\d+([eE][-+]?\\d+)?");
    private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");
    private static final Pattern STARTS_WITH_NUMBER = Pattern.compile("[\\s\",;|]*[-+]?[.,]?\\d[^\\p{L}&&[^eE]]*");
    private static final int SNIFFED_LINES = 200;

    private final String source;
    private final List<String> comments;
    private final List<CsvRow> rows;
    private final int firstData;

    private CsvTable(String source, List<String> comments, List<CsvRow> rows) {
        this.source = source;
        this.comments = comments;
        this.rows = rows;
        this.firstData = IntStream.range(0, rows.size())
                .filter(n -> isData(rows.get(n)))
                .findFirst()
                .orElse(rows.size());
    }

    public static CsvTable read(Path file, long maxBytes) {
        return parse(TextFile.read(file, maxBytes), file.toString());
    }

    /** Reads a file that has one value a line, in which a comma can only be a decimal mark. */
    public static CsvTable readColumn(Path file, long maxBytes) {
        return split(TextFile.read(file, maxBytes).replaceAll("(?m)[,\t](?=[,\t ]{0,99}$)", ""), file.toString(), ';');
    }

    /** Parses text that {@link TextFile} has decoded. The source names it in messages. */
    public static CsvTable parse(String text, String source) {
        Matcher declared = SEPARATOR_LINE.matcher(text);
        if (declared.lookingAt() && ",;\t| ".contains(declared.group(1))) {
            return split(
                    text.substring(declared.end() - 1),
                    source,
                    declared.group(1).charAt(0));
        }
        return split(text, source, delimiterOf(text));
    }

    /** Returns the text of each line that begins with "#". */
    public List<String> comments() {
        return comments;
    }

    /** Returns every row that is neither empty nor a comment, titles and header included. */
    public List<CsvRow> rows() {
        return rows;
    }

    /** Returns the rows from the first that is at least half numbers. */
    public List<CsvRow> data() {
        return rows.subList(firstData, rows.size());
    }

    /** Returns the row above the data, if there is one. */
    public Optional<CsvRow> header() {
        return firstData > 0 ? Optional.of(rows.get(firstData - 1)) : Optional.empty();
    }

    /** Finds the column with one of the names, whatever its case and punctuation: "Depth (mm)" is "depth_mm". */
    public OptionalInt column(String... names) {
        List<String> cells = header().map(CsvRow::cells).orElse(List.of());
        List<String> keys = Stream.of(names).map(Words::key).toList();
        int[] found = IntStream.range(0, cells.size())
                .filter(n -> keys.contains(Words.key(cells.get(n))))
                .toArray();
        if (found.length > 1) {
            throw header().orElseThrow().error("two columns are named " + Words.quote(names[0]) + "; remove one");
        }
        return IntStream.of(found).findFirst();
    }

    /** Finds the column likewise, or refuses the file. */
    public int requiredColumn(String... names) {
        return column(names)
                .orElseThrow(() -> new InputException(
                        source + " has no column " + Words.quote(names[0]) + "; name it in the row above the numbers"));
    }

    /** Returns CSV in which numbers stay numbers, and no text can be taken for a formula by a spreadsheet. */
    public static String format(List<String> header, List<? extends List<?>> rows) {
        return Stream.concat(Stream.of(header), rows.stream())
                .map(row -> row.stream().map(CsvTable::cell).collect(Collectors.joining(",", "", "\n")))
                .collect(Collectors.joining());
    }

    public static void write(Path file, List<String> header, List<? extends List<?>> rows) {
        try {
            Files.writeString(file, format(header, rows));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + file + ": " + e.getMessage(), e);
        }
    }

    private static String cell(Object value) {
        if (value instanceof Number number) {
            return Decimals.significant(number.doubleValue(), value instanceof Float ? 7 : 12);
        }
        String text = Words.printable(value.toString());
        if (text.matches("\\s*[-=+@].*") && Double.isNaN(Decimals.parse(text))) {
            text = "'" + text;
        }
        return text.matches(".*[\",;#].*") ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    private static boolean isData(CsvRow row) {
        long filled = row.cells().stream().filter(cell -> !cell.isEmpty()).count();
        long numbers = row.cells().stream()
                .filter(cell -> !Double.isNaN(Decimals.parse(cell.replace(",", ""))))
                .count();
        // A title such as "Field size,100" is half numbers too, but begins with its text.
        return 2 * numbers > filled || (2 * numbers == filled && row.isNumber(0));
    }

    /** Decides by the lines of numbers, where there are any, because a title may hold any punctuation. */
    private static char delimiterOf(String text) {
        List<String> lines = text.lines()
                .filter(line -> !line.isBlank() && !isComment(line))
                .limit(SNIFFED_LINES)
                .toList();
        List<String> numeric =
                lines.stream().filter(STARTS_WITH_NUMBER.asMatchPredicate()).toList();
        List<String> sample = numeric.isEmpty() ? lines : numeric;
        for (char delimiter : ";\t|,".toCharArray()) {
            if (2
                            * sample.stream()
                                    .filter(line -> line.strip().indexOf(delimiter) >= 0)
                                    .count()
                    > sample.size()) {
                return delimiter;
            }
        }
        if (sample.stream().anyMatch(line -> line.strip().contains(" ")) && !numeric.isEmpty()) {
            return ' ';
        }
        return sample.stream().anyMatch(line -> line.contains("\t")) ? '\t' : ',';
    }

    private static boolean isComment(String line) {
        String start = line.stripLeading();
        return start.startsWith("#") || start.startsWith("\"#");
    }

    private static CsvTable split(String text, String source, char delimiter) {
        List<String> comments = new ArrayList<>();
        List<List<String>> lines = new ArrayList<>();
        for (Iterator<String> each = text.lines().iterator(); each.hasNext(); ) {
            String line = each.next();
            if (lines.size() == MAX_ROWS) {
                throw new InputException(source + " has over " + MAX_ROWS + " rows; check that it is the right file");
            }
            if (isComment(line)) {
                comments.add(line.substring(line.indexOf('#') + 1).strip());
                lines.add(List.of());
            } else {
                lines.add(cells(line, delimiter));
            }
        }
        boolean decimalCommas = hasDecimalCommas(lines, delimiter);
        List<CsvRow> rows = IntStream.range(0, lines.size())
                .filter(n -> !lines.get(n).isEmpty())
                .mapToObj(n -> new CsvRow(source, n + 1, lines.get(n), decimalCommas))
                .toList();
        return new CsvTable(source, List.copyOf(comments), rows);
    }

    private static List<String> cells(String line, char delimiter) {
        String[] cells;
        if (line.indexOf('"') >= 0) {
            cells = quotedCells(line, delimiter);
        } else if (delimiter == ' ') {
            cells = line.strip().split("\\s+", -1);
        } else {
            cells = line.split(delimiter == '|' ? "\\|" : String.valueOf(delimiter), -1);
        }
        int filled = 0;
        for (int n = 0; n < cells.length; n++) {
            cells[n] = cells[n].strip();
            filled = cells[n].isEmpty() ? filled : n + 1;
        }
        return List.of(Arrays.copyOf(cells, filled));
    }

    private static String[] quotedCells(String line, char delimiter) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
        try (CSVParser parser = format.parse(new StringReader(line))) {
            return parser.stream().findFirst().map(CSVRecord::values).orElse(new String[0]);
        } catch (IOException | UncheckedIOException e) {
            // A stray quote is harmless in a title, and in a row of numbers is refused when the number is asked for.
            return new String[] {line};
        }
    }

    /** True unless a comma could as well be a thousands separator. */
    private static boolean hasDecimalCommas(List<List<String>> lines, char delimiter) {
        boolean certain = delimiter == ';';
        for (List<String> cells : lines) {
            for (String cell : cells) {
                if (cell.indexOf('.') >= 0 && !Double.isNaN(Decimals.parse(cell))) {
                    return false;
                }
                certain |= cell.indexOf(',') >= 0
                        && COMMA_NUMBER.matcher(cell).matches()
                        && !THOUSANDS.matcher(cell).matches();
            }
        }
        return certain;
    }
}
