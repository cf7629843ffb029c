package org.beamwright.coordinator.capacity;

import java.util.SplittableRandom;

/** When jobs arrive. */
public sealed interface Load {
    /** Returns the times of arrival, in order. A load without end gives as many as are asked for. */
    double[] arrivalSeconds(int wanted, SplittableRandom random);

    /** Jobs that arrive independently of each other, for ever. */
    record Steady(double jobsPerHour) implements Load {
        @Override
        public double[] arrivalSeconds(int wanted, SplittableRandom random) {
            double[] times = new double[wanted];
            for (int n = 1; n < wanted; n++) {
                times[n] = times[n - 1] + random.nextExponential() * 3600 / jobsPerHour;
            }
            return times;
        }
    }

    /** Jobs that all arrive at once, at an idle cluster. */
    record Burst(int jobs) implements Load {
        @Override
        public double[] arrivalSeconds(int wanted, SplittableRandom random) {
            return new double[jobs];
        }
    }
}
