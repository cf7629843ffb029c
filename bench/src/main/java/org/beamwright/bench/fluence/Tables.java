package org.beamwright.bench.fluence;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.beamwright.formats.text.TextTable;

/** Prints titled tables. */
record Tables(PrintWriter out) {
    void print(String title, List<String> header, List<List<Object>> rows) {
        out.println(title);
        out.println(TextTable.format(header, rows));
        out.flush();
    }

    static String fixed(double value, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", value);
    }

    static String percentAbove(double value, double base) {
        return fixed(100 * (value / base - 1), 4);
    }
}
