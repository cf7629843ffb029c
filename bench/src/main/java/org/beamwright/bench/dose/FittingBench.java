package org.beamwright.bench.dose;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.beamwright.core.Parallel;
import org.beamwright.core.fit.Curves;
import org.beamwright.core.fit.DepthDoseFit;
import org.beamwright.core.fit.PenumbraFit;
import org.beamwright.core.montecarlo.Simulation;
import org.beamwright.formats.text.Decimals;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Table 5-3 of Aleman (2007). One long run is cut into short ones, and each is held against the rest of the long run. The
 * saving is how many times more histories a raw curve needs to come as close as the fit: the ratio of their squared
 * variations, once the reference's own noise is taken off both.
 */
@Command(
        name = "fitting",
        description =
                "Measures how far fits to short Monte Carlo runs are from a long run, in four phantoms (table 5-3).",
        footer = {"", "Example:", "  beamwright bench fitting --reference 1e9"})
public final class FittingBench implements Runnable {
    private static final int GROUPS = 10;
    private static final int MOST_REPEATS = 10;
    private static final int PAIRS = 4;
    private static final int CENTRE = Phantom.SIDE / 2;
    private static final int PROFILE_LAYER = 10;

    /** A single row of voxels beside the axis is scored, as noisy as the dissertation's. */
    private static final List<IntUnaryOperator> LINES =
            List.of(n -> Phantom.GRID.index(CENTRE, CENTRE, n), n -> Phantom.GRID.index(n, CENTRE, PROFILE_LAYER));

    private static final double[] POSITIONS_MM = IntStream.range(0, Phantom.SIDE)
            .mapToDouble(n -> Phantom.GRID.centreMm(n).x())
            .toArray();

    @Option(
            names = "--reference",
            paramLabel = "N",
            description =
                    "Histories of the long run for each phantom, 2e7 to 1e10 (default: 2e8). Runs of up to half as many are fitted.")
    private double reference = 2e8;

    @Override
    public void run() {
        if (!(reference >= 2e7 && reference <= 1e10)) {
            throw new InputException("--reference must be from 2e7 to 1e10");
        }
        System.out.println(
                "| Phantom | Histories | Depth dose: fit | raw | saving | Penumbra: fit | raw | saving |\n|---|---|---|---|---|---|---|---|");
        for (Phantom phantom : Phantom.values()) {
            List<double[][]> units = simulate(phantom.simulation());
            for (int exponent = 6; 2 * Math.pow(10, exponent) <= reference; exponent++) {
                System.out.println("| " + phantom.label() + " | 1e" + exponent + " | " + cells(units, exponent, 0)
                        + " | " + cells(units, exponent, 1) + " |");
            }
        }
    }

    /** Returns both lines of every batch. The first batches are a tenth of the shortest run, and the rest ten times that. */
    private List<double[][]> simulate(Simulation simulation) {
        int fine = GROUPS * MOST_REPEATS;
        return Parallel.allCores().map(fine + (int) (reference / 1e6) - MOST_REPEATS, batch -> {
            float[] doseGy = simulation.run(1, batch, batch < fine ? 100_000 : 1_000_000);
            return LINES.stream()
                    .map(line -> IntStream.range(0, Phantom.SIDE)
                            .mapToDouble(n -> doseGy[line.applyAsInt(n)])
                            .toArray())
                    .toArray(double[][]::new);
        });
    }

    private static String cells(List<double[][]> units, int exponent, int line) {
        List<double[]> all = units.stream().map(unit -> unit[line]).toList();
        List<double[]> fine = all.subList(0, GROUPS * MOST_REPEATS);
        List<double[]> millions = Stream.concat(
                        merged(fine, GROUPS).stream(), all.stream().skip(fine.size()))
                .toList();
        int size = (int) Math.pow(10, exponent - 6);
        int repeats = Math.min(MOST_REPEATS, millions.size() / size);
        double fitted = 0;
        double raw = 0;
        for (int repeat = 0; repeat < repeats; repeat++) {
            List<double[]> groups = size == 1
                    ? fine.subList(GROUPS * repeat, GROUPS * (repeat + 1))
                    : merged(millions.subList(size * repeat, size * (repeat + 1)), size / GROUPS);
            double[] rest = Curves.mean(Stream.concat(
                            millions.stream().limit((long) size * repeat),
                            millions.stream().skip(size * (repeat + 1L)))
                    .toList());
            double[] mean = Curves.mean(groups);
            double[] fit = line == 0
                    ? new DepthDoseFit(groups).fit().dose()
                    : new PenumbraFit(POSITIONS_MM, mean, PAIRS).fit().at(POSITIONS_MM);
            fitted += Math.pow(Curves.variation(fit, rest), 2) / repeats;
            raw += Math.pow(Curves.variation(mean, rest), 2) / repeats;
        }
        double ofReference = raw * size / millions.size();
        // With a reference not much longer than the run, its noise hides the fit's error.
        String saving = 5 * size > millions.size() || fitted <= ofReference
                ? "n/a"
                : Decimals.fixed((raw - ofReference) / (fitted - ofReference), 1) + "x";
        return Decimals.fixed(Math.sqrt(fitted), 3) + " | " + Decimals.fixed(Math.sqrt(raw), 3) + " | " + saving;
    }

    private static List<double[]> merged(List<double[]> curves, int each) {
        return IntStream.range(0, curves.size() / each)
                .mapToObj(n -> Curves.mean(curves.subList(n * each, (n + 1) * each)))
                .toList();
    }
}
