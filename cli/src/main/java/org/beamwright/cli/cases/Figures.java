package org.beamwright.cli.cases;

import java.util.List;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.TextTable;

/** Measured figures for the terminal, where two decimals say all that is known. */
final class Figures {
    private Figures() {}

    static String table(List<String> header, List<List<Object>> rows) {
        return TextTable.format(
                header,
                rows.stream()
                        .map(row -> row.stream()
                                .map(cell -> cell instanceof Double number ? Decimals.fixed(number, 2) : cell)
                                .toList())
                        .toList());
    }
}
