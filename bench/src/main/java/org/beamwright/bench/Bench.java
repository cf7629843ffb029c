package org.beamwright.bench;

import org.beamwright.bench.cluster.ForecastBench;
import org.beamwright.bench.cluster.LongTaskBench;
import org.beamwright.bench.cluster.SaturationBench;
import org.beamwright.bench.cluster.ScalingBench;
import org.beamwright.bench.cluster.StartupBench;
import org.beamwright.bench.dose.EfficiencyBench;
import org.beamwright.bench.dose.EnginesBench;
import org.beamwright.bench.dose.FittingBench;
import org.beamwright.bench.dose.HistoriesBench;
import org.beamwright.bench.dose.PredictionBench;
import org.beamwright.bench.fluence.FluenceBench;
import org.beamwright.bench.fluence.KernelBench;
import org.beamwright.bench.plan.ReleaseBench;
import org.beamwright.bench.search.SearchBench;
import org.beamwright.bench.service.ArchiveCommand;
import org.beamwright.bench.service.BurstCommand;
import org.beamwright.bench.service.DrillCommand;
import org.beamwright.bench.service.WorklistCommand;
import org.beamwright.cli.Main;
import org.beamwright.core.Release;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** {@code beamwright bench}. */
@Command(
        name = "beamwright bench",
        description = "Measures the figures that the manual states.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Bench.Version.class,
        subcommands = {
            // One a line, in alphabetical order.
            ArchiveCommand.class,
            BurstCommand.class,
            DrillCommand.class,
            EfficiencyBench.class,
            FittingBench.class,
            PredictionBench.class,
            EnginesBench.class,
            FluenceBench.class,
            ForecastBench.class,
            HistoriesBench.class,
            KernelBench.class,
            LongTaskBench.class,
            ReleaseBench.class,
            SaturationBench.class,
            ScalingBench.class,
            SearchBench.class,
            StartupBench.class,
            WorklistCommand.class,
        })
public final class Bench {
    private Bench() {}

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"beamwright " + Release.VERSION};
        }
    }

    public static void main(String[] args) {
        System.exit(Main.commandLine(new Bench()).execute(args));
    }
}
