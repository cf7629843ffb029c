package org.beamwright.core.search;

/**
 * Simulated annealing's parameters.
 *
 * @param moveAll whether a move changes every searched beam, or one chosen at random
 * @param geometricP a move of d grid steps has a probability in proportion to (1 - p)^d
 * @param temperature the first temperature, in units of the objective
 * @param cooling the factor from one temperature to the next
 */
public record AnnealingSettings(
        boolean moveAll,
        double geometricP,
        double temperature,
        double cooling,
        int temperatures,
        int movesPerTemperature) {
    public AnnealingSettings {
        Range.require("--geometric-p", geometricP, 0.01, 0.99);
        Range.require("--temperature", temperature, 0, 1e12);
        Range.require("--cooling", cooling, 0, 1);
        Range.require("--temperatures", temperatures, 1, 10_000);
        Range.require("--moves-per-temperature", movesPerTemperature, 1, 1000);
    }

    public static AnnealingSettings defaults() {
        return new AnnealingSettings(false, 0.25, 75, 0.9, 100, 1);
    }
}
