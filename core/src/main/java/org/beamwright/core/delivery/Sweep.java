package org.beamwright.core.delivery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits segments of equal monitor units to a fluence map by sweeping the leaves from left to right.
 */
final class Sweep {
    private static final int LENGTHS_TRIED = 20;
    private static final double SHORTENING = 0.88;

    /** Once a sweep costs this many times as much as a longer one, still shorter ones only flatten more. */
    private static final double HOPELESS = 2;

    /** A segment must be this much larger than the smallest, since its narrowest gaps may yet be closed. */
    static final double ROOM = 1.1;

    private final LeafRows rows;
    private final double[][] wanted;

    private final SweepTiming timing;

    private Sweep(LeafRows rows, double[] x, int offset) {
        this.rows = rows;
        wanted = IntStream.range(0, rows.count())
                .mapToObj(row -> rows.profile(row, x, offset))
                .toArray(double[][]::new);
        timing = new SweepTiming(wanted);
    }

    static List<Aperture> fit(LeafRows rows, double[] x, int offset, double leastMu, SegmentLimits limits) {
        Sweep sweep = new Sweep(rows, x, offset);
        double totalMu =
                Arrays.stream(sweep.wanted).mapToDouble(Flattening::rises).max().orElse(0);
        List<Aperture> best = new ArrayList<>();
        double leastCost = Double.POSITIVE_INFINITY;
        for (int tried = 0; tried < LENGTHS_TRIED && totalMu > leastMu / 2; tried++, totalMu *= SHORTENING) {
            int count = (int) Math.max(1, Math.min(limits.maxSegments(), totalMu / leastMu));
            Cut cut = sweep.cut(count, Math.max(leastMu, totalMu / count), limits);
            while (cut.parts().size() > limits.maxSegments() && count > 1) {
                count = Math.max(
                        1,
                        Math.min(
                                count - 1,
                                count * limits.maxSegments() / cut.parts().size() + 1));
                cut = sweep.cut(count, Math.max(leastMu, totalMu / count), limits);
            }
            List<Aperture> apertures = sweep.largest(cut.parts(), limits.maxSegments());
            // A sweep twice as long must halve the squared error to be worth its leakage and beam time.
            double cost = sweep.squaredError(apertures) * totalMu * cut.lengthening();
            if (cost < leastCost && !apertures.isEmpty()) {
                best = apertures;
                leastCost = cost;
            } else if (cost > HOPELESS * leastCost) {
                break;
            }
        }
        return merged(best);
    }

    /** Apertures that the leaves can form, and how many times as many they are as the sweep's own. */
    private record Cut(List<Aperture> parts, double lengthening) {}

    private Cut cut(int count, double mu, SegmentLimits limits) {
        Predicate<Aperture> large = aperture -> aperture.areaMm2(rows) >= ROOM * limits.minAreaMm2();
        List<Aperture> whole = apertures(count, mu).stream().filter(large).toList();
        List<Aperture> parts = whole.stream()
                .flatMap(new ApertureSplitter(rows)::split)
                .filter(large)
                .toList();
        return new Cut(parts, Math.max(1, parts.size() / Math.max(1.0, whole.size())));
    }

    private List<Aperture> largest(List<Aperture> apertures, int most) {
        return apertures.size() <= most
                ? apertures
                : apertures.stream()
                        .sorted(Comparator.comparingDouble(aperture -> -aperture.areaMm2(rows)))
                        .limit(most)
                        .toList();
    }

    private static List<Aperture> merged(List<Aperture> apertures) {
        List<Aperture> distinct = new ArrayList<>();
        for (Aperture aperture : apertures) {
            Aperture last = distinct.isEmpty() ? null : distinct.get(distinct.size() - 1);
            if (last != null && Arrays.equals(last.left, aperture.left) && Arrays.equals(last.right, aperture.right)) {
                last.mu += aperture.mu;
            } else {
                distinct.add(aperture);
            }
        }
        return distinct;
    }

    private List<Aperture> apertures(int count, double mu) {
        List<Aperture> apertures =
                Stream.generate(() -> new Aperture(rows.count())).limit(count).toList();
        apertures.forEach(aperture -> aperture.mu = mu);
        for (int row = 0; row < rows.count(); row++) {
            SweepTiming.Row times = timing.row(row, count * mu);
            for (int k = 0; k < count; k++) {
                place(apertures.get(k), row, times.left((k + 0.5) * mu), times.right((k + 0.5) * mu));
            }
        }
        return apertures;
    }

    private void place(Aperture aperture, int row, double left, double right) {
        int middle = (int) ((left + right) / 2);
        boolean open = right > left && rows.isUsable(row, middle);
        aperture.left[row] = open ? Math.max(left, rows.usableUntil(row, middle, -1) + 1) : (left + right) / 2;
        aperture.right[row] = open ? Math.min(right, rows.usableUntil(row, middle, 1)) : (left + right) / 2;
    }

    /** Errors are summed over pairs of columns first, since the penumbra evens out finer ones. */
    private double squaredError(List<Aperture> apertures) {
        double sum = 0;
        for (int row = 0; row < rows.count(); row++) {
            double before = 0;
            for (int column = 0; column < rows.columns(); column++) {
                double error = -wanted[row][column];
                for (Aperture aperture : apertures) {
                    error += aperture.mu
                            * Math.max(
                                    0,
                                    Math.min(column + 1, aperture.right[row]) - Math.max(column, aperture.left[row]));
                }
                sum += (before + error) * (before + error);
                before = error;
            }
        }
        return sum;
    }
}
