package org.beamwright.formats.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as text, the same in every locale. */
public final class Decimals {
    private static final int LONGEST_NUMBER = 64;

    private Decimals() {}

    /** Returns the finite number that the text spells with a decimal point, or NaN. */
    public static double parse(String text) {
        if (text.isEmpty() || text.length() > LONGEST_NUMBER) {
            return Double.NaN;
        }
        // Java would also take "NaN", "1f" and "0x1p3".
        for (int n = 0; n < text.length(); n++) {
            char c = text.charAt(n);
            if ((c < '0' || c > '9') && ".+-eE".indexOf(c) < 0) {
                return Double.NaN;
            }
        }
        try {
            double value = Double.parseDouble(text);
            return Double.isFinite(value) ? value : Double.NaN;
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    /** Returns the number with so many decimals, and never as "-0.0". */
    public static String fixed(double value, int decimals) {
        String text = String.format(Locale.ROOT, "%." + decimals + "f", value);
        return text.startsWith("-") && parse(text) == 0 ? text.substring(1) : text;
    }

    /** Returns the number to at most so many significant digits, with no exponent and no trailing zeros. */
    public static String significant(double value, int digits) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .round(new MathContext(digits))
                        .stripTrailingZeros()
                        .toPlainString()
                : Double.toString(value);
    }

    /** Returns the number as a person would write it: 70, 2.5, 0.001. */
    public static String plain(double value) {
        return significant(value, 10);
    }
}
