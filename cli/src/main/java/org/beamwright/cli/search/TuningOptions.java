package org.beamwright.cli.search;

import java.util.Objects;
import org.beamwright.core.search.AnnealingSettings;
import org.beamwright.core.search.Neighbourhood;
import org.beamwright.core.search.SurfaceSettings;
import org.beamwright.core.selection.SearchMethod;
import org.beamwright.core.selection.Tuning;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The parameters of the single searches. */
final class TuningOptions {
    private static final Tuning USUAL = Tuning.of(SearchMethod.AUTO);

    @Option(
            names = "--search-beamlet",
            paramLabel = "MM",
            description = "Beamlet size for ranking sets (default ${DEFAULT-VALUE}).")
    private double beamletMm = USUAL.beamletMm();

    @Option(
            names = "--search-voxels",
            paramLabel = "N",
            description = "Voxels sampled from a target for ranking; 0 for all (default ${DEFAULT-VALUE}).")
    private int voxels = USUAL.voxelsPerStructure();

    @Option(
            names = "--window",
            paramLabel = "N",
            description =
                    "Sets in flight at once; raise it, and --budget, for many workers (default 16 for auto, and otherwise 4).")
    private @Nullable Integer window;

    @Option(
            names = "--kernel",
            paramLabel = "K",
            description = "Response surface: directions (default) or dissertation.")
    private SurfaceSettings.Kernel kernel = USUAL.surface().kernel();

    @Option(
            names = "--kernel-c",
            paramLabel = "C",
            description = "Response surface: the correlation's decay (default: fitted).")
    private double c = USUAL.surface().c();

    @Option(
            names = "--start-points",
            paramLabel = "N",
            description = "Response surface: random sets before the first fit (default ${DEFAULT-VALUE}).")
    private int startPoints = USUAL.surface().startPoints();

    @Option(
            names = "--improvement-threshold",
            paramLabel = "SHARE",
            description = "Response surface: turn to uncertainty below this (default ${DEFAULT-VALUE}).")
    private double improvementThreshold = USUAL.surface().improvementThreshold();

    @Option(
            names = "--uncertainty-threshold",
            paramLabel = "SHARE",
            description = "Response surface: stop below this (default ${DEFAULT-VALUE}).")
    private double uncertaintyThreshold = USUAL.surface().uncertaintyThreshold();

    @Option(
            names = "--initial-regions",
            paramLabel = "R",
            description = "Response surface: cut along none (default), first, second or both coordinates.")
    private SurfaceSettings.InitialRegions regions = USUAL.surface().regions();

    @Option(
            names = "--max-boxes",
            paramLabel = "N",
            description = "Response surface: cap on branch and bound (default ${DEFAULT-VALUE}).")
    private int maxBoxes = USUAL.surface().maxBoxes();

    @Option(
            names = "--delta",
            paramLabel = "DEG",
            description = "Add/Drop, annealing: the longest move (default 20, 180).")
    private @Nullable Double deltaDeg;

    @Option(
            names = "--flip-delta",
            paramLabel = "DEG",
            description = "Add/Drop, annealing: the same around the opposed beam (default 20, 180).")
    private @Nullable Double flipDeltaDeg;

    @Option(names = "--no-flip", description = "Add/Drop, annealing: use the plain neighbourhood.")
    private boolean plain;

    @Option(
            names = "--starts",
            paramLabel = "N",
            description = "Add/Drop, annealing: rotations to start from (default ${DEFAULT-VALUE}).")
    private int starts = USUAL.starts();

    @Option(names = "--move-all", description = "Annealing: move every beam at once.")
    private boolean moveAll;

    @Option(
            names = "--geometric-p",
            paramLabel = "P",
            description = "Annealing: larger gives shorter moves (default ${DEFAULT-VALUE}).")
    private double geometricP = USUAL.annealing().geometricP();

    @Option(
            names = "--temperature",
            paramLabel = "T",
            description = "Annealing: the first temperature (default ${DEFAULT-VALUE}).")
    private double temperature = USUAL.annealing().temperature();

    @Option(
            names = "--cooling",
            paramLabel = "ALPHA",
            description = "Annealing: the cooling factor (default ${DEFAULT-VALUE}).")
    private double cooling = USUAL.annealing().cooling();

    @Option(
            names = "--temperatures",
            paramLabel = "N",
            description = "Annealing: temperatures for each start (default ${DEFAULT-VALUE}).")
    private int temperatures = USUAL.annealing().temperatures();

    @Option(names = "--moves-per-temperature", paramLabel = "M", description = "Annealing (default ${DEFAULT-VALUE}).")
    private int movesPerTemperature = USUAL.annealing().movesPerTemperature();

    Tuning tuning(SearchMethod method) {
        Neighbourhood usual = Tuning.of(method).neighbourhood();
        return new Tuning(
                beamletMm,
                voxels,
                Objects.requireNonNullElse(window, Tuning.of(method).window()),
                new SurfaceSettings(
                        kernel, c, startPoints, improvementThreshold, uncertaintyThreshold, regions, maxBoxes),
                new Neighbourhood(
                        Objects.requireNonNullElse(deltaDeg, usual.deltaDeg()),
                        !plain,
                        Objects.requireNonNullElse(flipDeltaDeg, usual.flipDeltaDeg())),
                starts,
                new AnnealingSettings(moveAll, geometricP, temperature, cooling, temperatures, movesPerTemperature));
    }
}
