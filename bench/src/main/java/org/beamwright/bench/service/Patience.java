package org.beamwright.bench.service;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.beamwright.proto.kafka.Daemons;

/** Waits for other processes, but not for ever. */
final class Patience {
    private static final Duration LIMIT = Duration.ofMinutes(15);

    private Patience() {}

    static <T> T await(String what, Supplier<Optional<T>> look) {
        long began = System.nanoTime();
        while (System.nanoTime() - began < LIMIT.toNanos()) {
            Optional<T> found = look.get();
            if (found.isPresent()) {
                return found.get();
            }
            Daemons.pause(Duration.ofMillis(100));
        }
        throw new IllegalStateException("waited " + LIMIT.toMinutes() + " minutes for " + what);
    }
}
