package org.beamwright.formats.dicom.codec;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.DoubleStream;
import org.beamwright.formats.text.Decimals;

/** Lists of numbers as DICOM writes them: text of at most 16 bytes each, between backslashes. */
final class DecimalStrings {
    private static final int EXACT_DIGITS = 15;
    private static final double[] POWERS_OF_TEN =
            DoubleStream.iterate(1, p -> p * 10).limit(EXACT_DIGITS + 1).toArray();

    private DecimalStrings() {}

    static int count(byte[] text) {
        int count = 1;
        boolean blank = true;
        for (byte b : text) {
            count += b == '\\' ? 1 : 0;
            blank &= isPadding(b);
        }
        return blank ? 0 : count;
    }

    /** Returns the numbers, with NaN for each that is not a finite number. */
    static double[] parse(byte[] text) {
        double[] numbers = new double[count(text)];
        int from = 0;
        for (int n = 0; n < numbers.length; n++) {
            int to = from;
            while (to < text.length && text[to] != '\\') {
                to++;
            }
            numbers[n] = parse(text, from, to);
            from = to + 1;
        }
        return numbers;
    }

    static String format(double value) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("DICOM cannot hold " + value);
        }
        long millionths = Math.round(value * 1e6);
        if (Math.abs(value) < 1e5 && millionths / 1e6 == value) {
            // A contour's millions of points are of this kind, and need no search for their digits.
            return BigDecimal.valueOf(millionths, 6).stripTrailingZeros().toPlainString();
        }
        for (int digits = 12; ; digits--) {
            BigDecimal rounded =
                    BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
            for (String text : List.of(rounded.toPlainString(), rounded.toString())) {
                if (text.length() <= Vr.DS.maxTextBytes()) {
                    return text;
                }
            }
        }
    }

    /** Contours hold millions of short decimals, for which one division of two exact doubles is correctly rounded. */
    private static double parse(byte[] text, int from, int to) {
        boolean negative = from < to && text[from] == '-';
        long mantissa = 0;
        int digits = 0;
        int point = -1;
        for (int at = negative ? from + 1 : from; at < to; at++) {
            if (text[at] >= '0' && text[at] <= '9' && digits < EXACT_DIGITS) {
                mantissa = 10 * mantissa + (text[at] - '0');
                digits++;
            } else if (text[at] == '.' && point < 0) {
                point = digits;
            } else {
                return Decimals.parse(
                        new String(text, from, Math.min(to - from, 256), StandardCharsets.ISO_8859_1).trim());
            }
        }
        double size = digits == 0 ? Double.NaN : mantissa / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
        return negative ? -size : size;
    }

    private static boolean isPadding(byte b) {
        return b == ' ' || b == 0;
    }
}
