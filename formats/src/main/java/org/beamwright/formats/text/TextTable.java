package org.beamwright.formats.text;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table for the terminal. */
public final class TextTable {
    private static final Pattern NUMERIC = Pattern.compile("|[-+]?\\d[\\d.]*( ?\\S{1,3})?");

    private TextTable() {}

    /** Returns aligned lines, with columns of numbers set to the right. */
    public static String format(List<String> header, List<? extends List<?>> rows) {
        List<List<String>> lines = Stream.<List<?>>concat(Stream.of(header), rows.stream())
                .map(row -> row.stream()
                        .map(cell -> Words.printable(cell.toString()))
                        .toList())
                .toList();
        String pattern = IntStream.range(0, header.size())
                .mapToObj(column -> columnFormat(
                        lines.stream().map(line -> line.get(column)).toList()))
                .collect(Collectors.joining("  "));
        return lines.stream()
                .map(line -> String.format(pattern, line.toArray()).stripTrailing() + "\n")
                .collect(Collectors.joining());
    }

    private static String columnFormat(List<String> cells) {
        int width = Math.max(1, cells.stream().mapToInt(String::length).max().orElseThrow());
        return (cells.stream().skip(1).allMatch(NUMERIC.asMatchPredicate()) ? "%" : "%-") + width + "s";
    }
}
