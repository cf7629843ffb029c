package org.beamwright.cli.service;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.beamwright.coordinator.intake.CaseLibrary;
import org.beamwright.coordinator.intake.FolderIntake;
import org.beamwright.coordinator.intake.OrthancClient;
import org.beamwright.coordinator.intake.OrthancIntake;
import org.beamwright.coordinator.intake.Rules;
import org.beamwright.coordinator.service.Intake;
import org.beamwright.coordinator.service.JobStore;
import org.beamwright.core.InputException;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the service's cases come from, apart from uploads. */
final class IntakeOptions {
    @Option(
            names = "--cases",
            paramLabel = "DIR",
            description = "The one folder whose cases a request may name by path.")
    private @Nullable Path cases;

    @Option(
            names = "--watch",
            paramLabel = "DIR",
            description = "Plan the DICOM that is dropped here, and store plans in DIR/beamwright.")
    private @Nullable Path watched;

    @Option(
            names = "--orthanc",
            paramLabel = "URL",
            description = "Plan what arrives in this Orthanc, and store plans back. A login goes in "
                    + OrthancClient.LOGIN_VARIABLE + " as user:password.")
    private @Nullable String orthanc;

    @Option(
            names = "--rules",
            paramLabel = "FILE",
            description = "Which protocol a case from --watch or --orthanc gets.")
    private @Nullable Path rulesFile;

    @Option(
            names = "--settle-seconds",
            paramLabel = "S",
            description = "How long such a case must lie unchanged (default: 15).")
    private double settleSeconds = 15;

    CaseLibrary library(Path data) {
        if (cases == null) {
            return CaseLibrary.none();
        }
        CaseLibrary library = CaseLibrary.in(cases);
        requireApart("--cases", cases, data);
        return library;
    }

    Optional<OrthancClient> orthanc() {
        return Optional.ofNullable(orthanc)
                .map(url -> new OrthancClient(url, ServeCommand.variable(OrthancClient.LOGIN_VARIABLE)));
    }

    /** Returns the intakes of DICOM that were asked for, or refuses their options. */
    List<Intake.Opener> imaging(JobStore store, Path data, Consumer<JobRequest> check) {
        if ((watched == null && orthanc == null) != (rulesFile == null)) {
            throw new InputException(
                    rulesFile == null
                            ? "--watch and --orthanc need --rules FILE to choose a protocol; docs/intake.md has an example"
                            : "--rules is for cases from --watch or --orthanc; add one of them");
        }
        if (rulesFile == null) {
            return List.of();
        }
        Rules rules = Rules.read(rulesFile, check);
        Duration settle =
                Duration.ofMillis(Math.round(1000 * ServeCommand.within("--settle-seconds", settleSeconds, 0, 86_400)));
        List<Intake.Opener> openers = new ArrayList<>();
        if (watched != null) {
            Path folder = FolderIntake.checked(watched);
            requireApart("--watch", folder, data);
            openers.add(new Intake.Opener(
                    JobStatus.Source.FOLDER, () -> new FolderIntake(folder, rules, settle, Clock.systemUTC())));
        }
        orthanc()
                .ifPresent(client -> openers.add(new Intake.Opener(
                        JobStatus.Source.ORTHANC,
                        () -> new OrthancIntake(client, rules, store, settle, Clock.systemUTC()))));
        return openers;
    }

    /** The service's own copies would come back in as cases. */
    private static void requireApart(String option, Path folder, Path data) {
        try {
            if (data.toRealPath().startsWith(folder.toRealPath())) {
                throw new InputException("the data folder " + data + " is inside " + option + " " + folder
                        + "; put it elsewhere with --data");
            }
        } catch (IOException e) {
            throw new InputException(option + " " + folder + " cannot be read: " + e.getMessage(), e);
        }
    }
}
