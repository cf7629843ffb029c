package org.beamwright.coordinator.capacity;

import java.util.Arrays;
import java.util.List;

/**
 * What a load meets on one size of cluster.
 *
 * @param latencySeconds from each job's arrival to its last result, in rising order
 * @param busyShare how much of the workers' time goes into tasks
 */
public record Forecast(double[] latencySeconds, double busyShare) {
    static Forecast pooled(List<Forecast> parts) {
        return new Forecast(
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.latencySeconds))
                        .sorted()
                        .toArray(),
                parts.stream().mapToDouble(Forecast::busyShare).average().orElseThrow());
    }

    /** Returns the time within which so many per cent of the jobs end. */
    public double percentileSeconds(double percent) {
        return latencySeconds[Math.max(0, (int) Math.ceil(percent * latencySeconds.length / 100) - 1)];
    }

    public double meanSeconds() {
        return Arrays.stream(latencySeconds).average().orElseThrow();
    }
}
