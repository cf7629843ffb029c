package org.beamwright.formats.html;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.formats.text.Decimals;

/** One axis of a chart: its range, rounded out to ticks. */
record Axis(double low, double high, List<Double> ticks, boolean logarithmic) {
    /** Returns an axis that holds the range. */
    static Axis covering(double least, double most, boolean logarithmic) {
        if (!(least <= most)) {
            return covering(1, 10, logarithmic);
        }
        if (logarithmic) {
            int first = (int) Math.floor(Math.log10(least));
            int last = Math.max(first + 1, (int) Math.ceil(Math.log10(most)));
            int stride = 1 + (last - first) / 8;
            List<Double> ticks = IntStream.iterate(first, n -> n <= last, n -> n + stride)
                    .mapToObj(n -> Math.pow(10, n))
                    .toList();
            return new Axis(Math.pow(10, first), Math.pow(10, last), ticks, true);
        }
        double pad = most - least > 1e-9 * Math.abs(most) ? 0 : Math.max(Math.abs(most) / 10, most == 0 ? 1 : 0);
        double step = step(most - least + 2 * pad);
        return exactly(
                step * Math.floor((least - pad) / step + 1e-9), step * Math.ceil((most + pad) / step - 1e-9), step);
    }

    static Axis exactly(double low, double high) {
        return exactly(low, high, step(high - low));
    }

    static Axis exactly(double low, double high, double step) {
        long first = (long) Math.ceil(low / step - 1e-9);
        int count = (int) ((long) Math.floor(high / step + 1e-9) - first + 1);
        return new Axis(
                low,
                high,
                IntStream.range(0, count).mapToObj(n -> (first + n) * step).toList(),
                false);
    }

    /** Returns how far along the axis the value lies, from 0 to 1. */
    double share(double value) {
        return logarithmic ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
    }

    String label(double tick) {
        return logarithmic && (high > 1e5 || low < 1e-3) ? "1e" + Math.round(Math.log10(tick)) : Decimals.plain(tick);
    }

    private static double step(double span) {
        double decade = Math.pow(10, Math.floor(Math.log10(span / 9)));
        return DoubleStream.of(1, 2, 5, 10)
                .map(n -> n * decade)
                .filter(step -> span / step <= 9)
                .findFirst()
                .orElse(span);
    }
}
