package org.beamwright.cli.service;

import java.nio.file.Path;
import java.util.Optional;
import org.beamwright.cli.plan.MlcOptions;
import org.beamwright.coordinator.service.ClusterPlanning;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.formats.beammodel.BeamModelFile;
import org.beamwright.formats.cases.DensityTableFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Option;

/** What all of a service's jobs have in common: the scanner and the treatment machine. No request can change it. */
final class SiteOptions {
    @Option(
            names = "--beam-model",
            paramLabel = "FILE",
            description = "A model that `commission` wrote, for every job (default: the built-in 6 MV).")
    private @Nullable Path beamModel;

    @Option(
            names = "--density-table",
            paramLabel = "CSV",
            description = "Your scanner's calibration, for every job: rows of HU and mass density in g/cm3.")
    private @Nullable Path densityTable;

    @ArgGroup(validate = false, heading = "%nMultileaf collimator:%n")
    private MlcOptions mlc = new MlcOptions();

    /** Reads the files, and returns what turns a request into an order or refuses it. */
    ClusterPlanning.Interpreter interpreter() {
        BeamModel model = beamModel == null ? BeamModel.builtIn() : BeamModelFile.read(beamModel);
        Mlc machine = mlc.mlc();
        Optional.ofNullable(densityTable).ifPresent(DensityTableFile::read);
        return request -> RequestOptions.of(request).order(model, machine, Optional.ofNullable(densityTable));
    }
}
