package org.beamwright.core.search;

import java.math.BigDecimal;
import java.math.MathContext;
import org.beamwright.core.InputException;

/** Refuses a setting that is out of range, under the name of its option. */
public final class Range {
    private Range() {}

    public static void require(String option, double value, double least, double most) {
        if (!(value >= least && value <= most)) {
            throw new InputException(
                    option + " " + text(value) + " is out of range; give " + text(least) + " to " + text(most));
        }
    }

    /** Writes a number as a user would type it. */
    public static String text(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .round(MathContext.DECIMAL32)
                        .stripTrailingZeros()
                        .toPlainString()
                : String.valueOf(value);
    }
}
