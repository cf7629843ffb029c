package org.beamwright.cli.cases;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.phantom.DemoPhantom;
import org.beamwright.formats.dicom.DicomExport;
import org.beamwright.formats.text.StagedOutput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code phantom} command. */
@Command(
        name = "phantom",
        description = "Writes an invented patient as a DICOM CT and structure set, to try the other commands on.",
        footer = {"", "Example:", "  beamwright phantom lung --out lung"})
public final class PhantomCommand implements Runnable {
    private static final int MOST_SLICES = 100;

    enum Site {
        NECK,
        LUNG,
        PELVIS
    }

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "SITE", description = "neck, lung or pelvis.")
    private Site site = Site.NECK;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write.")
    private Path out;

    @Override
    public void run() {
        switch (site) {
            case NECK -> write(DemoPhantom.headAndNeck(), "head-and-neck");
            case LUNG -> write(DemoPhantom.thorax(), "lung");
            case PELVIS -> write(DemoPhantom.pelvis(), "prostate");
        }
    }

    private void write(PatientCase patient, String protocol) {
        // Every slice that another phantom might have left goes too, or the folder would hold two series.
        String[] names = Stream.concat(
                        IntStream.range(0, MOST_SLICES).mapToObj(DicomExport::sliceFile),
                        Stream.of(DicomExport.STRUCTURES_FILE))
                .toArray(String[]::new);
        try (StagedOutput output = StagedOutput.open(out, names)) {
            DicomExport.writeCase(
                    patient,
                    patient.structures().stream()
                            .map(Structure::name)
                            .filter(name -> name.startsWith("PTV"))
                            .collect(Collectors.toSet()),
                    output.directory());
            output.commit();
        }
        spec.commandLine()
                .getOut()
                .println("Wrote " + patient.grid().nz() + " CT slices and their structure set to " + out
                        + ". Plan it with --protocol " + protocol + ".");
        spec.commandLine().getOut().flush();
    }
}
