package org.beamwright.proto.kafka;

import java.time.Duration;
import java.util.stream.IntStream;

/** The buckets of every histogram of task times, so that coordinators' and workers' can be compared and summed. */
public final class TimeBuckets {
    private TimeBuckets() {}

    public static Duration[] bounds() {
        return IntStream.of(5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000, 60_000, 180_000, 600_000)
                .mapToObj(Duration::ofMillis)
                .toArray(Duration[]::new);
    }
}
