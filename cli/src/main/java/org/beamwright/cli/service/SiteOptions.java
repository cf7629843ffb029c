package org.beamwright.cli.service;

import java.nio.file.Path;
import java.util.Optional;
import org.beamwright.cli.options.BeamModelOption;
import org.beamwright.cli.plan.MlcOptions;
import org.beamwright.coordinator.service.ClusterPlanning;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.formats.cases.DensityTableFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What all of a service's jobs have in common: the scanner and the treatment machine. No request can change it. */
final class SiteOptions {
    @Mixin
    private BeamModelOption beamModel;

    @Option(
            names = "--density-table",
            paramLabel = "CSV",
            description = "Your scanner's calibration, for every job: rows of HU and mass density in g/cm3.")
    private @Nullable Path densityTable;

    @Option(names = "--no-patient-name", description = "Leave the patient's name, ID and study date out of reports.")
    private boolean noPatientName;

    @ArgGroup(validate = false, heading = "%nMultileaf collimator:%n")
    private MlcOptions mlc = new MlcOptions();

    /** Reads the files, and returns what turns a request into an order or refuses it. */
    ClusterPlanning.Interpreter interpreter() {
        BeamModel model = beamModel.read();
        Mlc machine = mlc.mlc();
        Optional.ofNullable(densityTable).ifPresent(DensityTableFile::read);
        return request ->
                RequestOptions.of(request).order(model, machine, Optional.ofNullable(densityTable), !noPatientName);
    }
}
