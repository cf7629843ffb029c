package org.beamwright.formats.beammodel;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.CsvRow;
import org.beamwright.formats.text.Words;

/** The field size and SSD of a file's rows: from its columns, or else from its comments and titles, or else from the caller. */
final class SetUp {
    private static final String NUMBER = "(\\d{1,4}(?:[.,]\\d{1,6})?)";
    private static final String UNIT = "(?:\\s?(mm|cm)\\b)?";
    private static final String LABEL_END = "[\\s_]?[(\\[]?(mm|cm)?[)\\]]?[\\s=:]{0,9}";
    private static final Pattern SSD = Pattern.compile("(?i)(?<![a-z])SSD" + LABEL_END + NUMBER + UNIT);
    private static final Pattern FIELD =
            Pattern.compile("(?i)(?<![a-z])(?:field(?:[\\s_]?size)?|FS)" + LABEL_END + NUMBER + UNIT);
    private static final Pattern SIDES =
            Pattern.compile("(?i)(?<![\\d.,])" + NUMBER + "\\s?(?:mm|cm)?\\s?[x×]\\s?" + NUMBER + "(?:\\s?(mm|cm))?");

    private final Path file;
    private final List<String> notes;
    private final Optional<LengthColumn> fieldColumn;
    private final Optional<LengthColumn> ssdColumn;
    private final OptionalDouble givenFieldMm;
    private final OptionalDouble givenSsdMm;
    private double statedFieldMm = Double.NaN;
    private double statedSsdMm = Double.NaN;

    SetUp(Path file, Sheet table, OptionalDouble givenFieldMm, OptionalDouble givenSsdMm) {
        this.file = file;
        this.givenFieldMm = givenFieldMm;
        this.givenSsdMm = givenSsdMm;
        notes = table.notes();
        fieldColumn = table.length(List.of("field", "field size", "fs"));
        ssdColumn = table.length(List.of("ssd"));
    }

    double fieldMm(CsvRow row) {
        if (fieldColumn.isPresent()) {
            LengthColumn column = fieldColumn.get();
            return row.isNumber(column.index())
                    ? inMm(row.number(column.index()), column.unit(), 40)
                    : sideMm(row.text(column.index()) + column.unit(), row::error)
                            .orElseThrow(() -> row.error("the field size must be a number, or be like 10x10"));
        }
        if (Double.isNaN(statedFieldMm)) {
            DoubleStream stated = notes.stream().flatMapToDouble(note -> {
                OptionalDouble side = sideMm(note, cause -> new InputException(file + ": " + cause));
                return side.isPresent() ? side.stream() : labelled(FIELD, note, 40);
            });
            statedFieldMm = single(stated, givenFieldMm, "field size", "field");
        }
        return statedFieldMm;
    }

    double ssdMm(CsvRow row) {
        if (ssdColumn.isPresent()) {
            return inMm(row.number(ssdColumn.get().index()), ssdColumn.get().unit(), 200);
        }
        if (Double.isNaN(statedSsdMm)) {
            statedSsdMm =
                    single(notes.stream().flatMapToDouble(note -> labelled(SSD, note, 200)), givenSsdMm, "SSD", "ssd");
        }
        return statedSsdMm;
    }

    /** Reads the side of a square from text such as "10x10 cm". */
    static OptionalDouble sideMm(String text, Function<String, InputException> refusal) {
        Matcher sides = SIDES.matcher(text);
        if (!sides.find()) {
            return OptionalDouble.empty();
        }
        if (number(sides.group(1)) != number(sides.group(2))) {
            throw refusal.apply(
                    "the field " + Words.quote(sides.group()) + " is not square; only square fields can be used");
        }
        return OptionalDouble.of(inMm(number(sides.group(1)), Objects.toString(sides.group(3), ""), 40));
    }

    /** With no unit, a length that would be no larger than usual in cm is in cm. */
    static double inMm(double length, String unit, double largestCm) {
        return unit.equalsIgnoreCase("cm") || (unit.isEmpty() && length <= largestCm) ? 10 * length : length;
    }

    static double number(String text) {
        return Double.parseDouble(text.replace(',', '.'));
    }

    private static DoubleStream labelled(Pattern label, String note, double largestCm) {
        return label.matcher(note)
                .results()
                .mapToDouble(match -> inMm(
                        number(match.group(2)),
                        Objects.toString(match.group(3), Objects.toString(match.group(1), "")),
                        largestCm));
    }

    private double single(DoubleStream stated, OptionalDouble given, String what, String name) {
        double[] values = stated.distinct().toArray();
        if (values.length > 1) {
            throw new InputException(file + " states more than one " + what + "; give each row's in a column " + name
                    + "_mm, or split the file");
        }
        return DoubleStream.of(values)
                .findFirst()
                .orElseGet(() -> given.orElseThrow(() -> new InputException(file + " does not state its " + what
                        + "; add a column " + name + "_mm, or give --" + name + " MM")));
    }
}
