package org.beamwright.core.montecarlo;

import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** One batch's random numbers. Only arithmetic and tables are used, so that every machine draws the same. */
final class Dice {
    private static final int LOG_BITS = 9;
    private static final double LOG_TWO = StrictMath.log(2);
    private static final double[] LOGS = IntStream.rangeClosed(0, 1 << LOG_BITS)
            .mapToDouble(n -> StrictMath.log1p((double) n / (1 << LOG_BITS)))
            .toArray();
    private static final int AZIMUTHS = 512;
    private static final double[] COSINES = IntStream.range(0, AZIMUTHS)
            .mapToDouble(n -> StrictMath.cos(2 * Math.PI * (n + 0.5) / AZIMUTHS))
            .toArray();

    private final SplittableRandom random;

    Dice(long seed, int batch) {
        // Splitting gives the batch an increment of its own, so that no two batches run along one sequence.
        random = new SplittableRandom(new SplittableRandom(seed).nextLong() + batch).split();
    }

    /** From 0 up to, but not including, 1. */
    double uniform() {
        return (random.nextLong() >>> 11) * 0x1p-53;
    }

    double exponential() {
        return -log(1 - uniform());
    }

    int azimuth() {
        return random.nextInt() & (AZIMUTHS - 1);
    }

    /** Returns the azimuth at a share of a turn. */
    static int azimuthAt(double share) {
        return (int) (share * AZIMUTHS);
    }

    static double cos(int azimuth) {
        return COSINES[azimuth];
    }

    static double sin(int azimuth) {
        return COSINES[(azimuth + 3 * AZIMUTHS / 4) & (AZIMUTHS - 1)];
    }

    /** The natural logarithm of a positive number, good to 5e-7. */
    static double log(double value) {
        long bits = Double.doubleToRawLongBits(value);
        int n = (int) (bits >>> (52 - LOG_BITS)) & ((1 << LOG_BITS) - 1);
        double rest = (bits & ((1L << (52 - LOG_BITS)) - 1)) * (1.0 / (1L << (52 - LOG_BITS)));
        return ((int) (bits >>> 52) - 1023) * LOG_TWO + LOGS[n] + rest * (LOGS[n + 1] - LOGS[n]);
    }
}
