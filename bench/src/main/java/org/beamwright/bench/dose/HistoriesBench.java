package org.beamwright.bench.dose;

import java.util.stream.IntStream;
import org.beamwright.core.montecarlo.Simulation;
import org.beamwright.formats.text.Decimals;
import picocli.CommandLine.Command;

/** How fast one core simulates. */
@Command(
        name = "histories",
        description = "Measures Monte Carlo histories a second on one core, in 5 mm voxels.",
        footer = {"", "Example:", "  beamwright bench histories"})
public final class HistoriesBench implements Runnable {
    private static final long HISTORIES = 2_000_000;
    private static final int REPEATS = 5;

    @Override
    public void run() {
        System.out.println("| Phantom | Million histories a second (median of " + REPEATS + ") |\n|---|---|");
        Phantom.WATER.simulation().run(0, 0, HISTORIES);
        for (Phantom phantom : Phantom.values()) {
            Simulation simulation = phantom.simulation();
            double[] seconds = IntStream.range(0, REPEATS)
                    .mapToDouble(batch -> {
                        long started = System.nanoTime();
                        simulation.run(1, batch, HISTORIES);
                        return (System.nanoTime() - started) / 1e9;
                    })
                    .sorted()
                    .toArray();
            System.out.println(
                    "| " + phantom.label() + " | " + Decimals.fixed(HISTORIES / seconds[REPEATS / 2] / 1e6, 2) + " |");
        }
    }
}
