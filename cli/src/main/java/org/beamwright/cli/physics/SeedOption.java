package org.beamwright.cli.physics;

import picocli.CommandLine.Option;

/** The seed of a command that runs Monte Carlo. */
final class SeedOption {
    @Option(names = "--seed", paramLabel = "N", description = "Names Monte Carlo's random numbers (default: 1).")
    private long seed = 1;

    long value() {
        return seed;
    }
}
