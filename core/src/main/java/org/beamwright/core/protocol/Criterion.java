package org.beamwright.core.protocol;

import java.math.BigDecimal;

/**
 * A clinical goal such as {@code D99 >= 66.5 Gy}.
 *
 * @param at the metric's argument: per cent, cc or Gy; 0 where it has none
 * @param limit in the metric's unit
 */
public record Criterion(Metric metric, double at, boolean atLeast, double limit) {
    /** What is measured, and its unit. */
    public enum Metric {
        /** The least dose to the hottest {@code at} per cent. */
        DOSE_AT_PERCENT("Gy"),
        /** The least dose to the hottest {@code at} cc. */
        DOSE_AT_CC("Gy"),
        MEAN("Gy"),
        MAX("Gy"),
        MIN("Gy"),
        /** The share that gets at least {@code at} Gy. */
        PERCENT_AT_DOSE("%"),
        /** The volume that gets at least {@code at} Gy. */
        CC_AT_DOSE("cc");

        private final String unit;

        Metric(String unit) {
            this.unit = unit;
        }

        public String unit() {
            return unit;
        }
    }

    public boolean isMetBy(double value) {
        return atLeast ? value >= limit : value <= limit;
    }

    /** Returns the criterion as a protocol writes it. */
    public String text() {
        String measure = switch (metric) {
            case DOSE_AT_PERCENT -> "D" + plain(at);
            case DOSE_AT_CC -> "D" + plain(at) + "cc";
            case MEAN -> "mean";
            case MAX -> "max";
            case MIN -> "min";
            case PERCENT_AT_DOSE, CC_AT_DOSE -> "V" + plain(at) + "Gy";
        };
        return measure + (atLeast ? " >= " : " <= ") + plain(limit) + " " + metric.unit();
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
