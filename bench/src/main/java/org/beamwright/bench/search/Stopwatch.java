package org.beamwright.bench.search;

import java.time.Duration;

/** Wall time, and the process's processor time, which other work on the machine hardly changes. */
final class Stopwatch {
    private final long beganNanos = System.nanoTime();
    private final Duration beganCpu = cpu();

    double seconds() {
        return (System.nanoTime() - beganNanos) / 1e9;
    }

    double coreSeconds() {
        return cpu().minus(beganCpu).toMillis() / 1e3;
    }

    private static Duration cpu() {
        return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
    }
}
