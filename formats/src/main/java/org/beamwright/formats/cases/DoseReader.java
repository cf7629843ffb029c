package org.beamwright.formats.cases;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.beamwright.core.InputException;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.formats.dicom.DicomHeader;
import org.beamwright.formats.dicom.RtDose;
import org.beamwright.formats.dicom.RtDoseReader;
import org.beamwright.formats.openkbp.OpenKbpDose;
import org.beamwright.formats.text.Words;

/** Reads a dose for a case, from whichever system. */
public final class DoseReader {
    private static final Set<String> WHOLE_COURSE = Set.of("PLAN", "MULTI_PLAN");

    private DoseReader() {}

    /** Takes an RTDOSE, or for an OpenKBP case also a file in that format. */
    public static DoseGrid read(Path file, LoadedCase loaded, Consumer<String> warnings) {
        if (!Files.isRegularFile(file)) {
            throw new InputException(file + (Files.exists(file) ? " is not a file" : " does not exist")
                    + "; name an RTDOSE or a dose.csv");
        }
        if (loaded.source() instanceof CaseSource.OpenKbp openKbp
                && (isCsv(file) || DicomHeader.read(file).isEmpty())) {
            return OpenKbpDose.read(file, openKbp.fileGrid());
        }
        if (isCsv(file)) {
            throw new InputException(file + " can only be the dose of an OpenKBP case; name an RTDOSE");
        }
        RtDose read = RtDoseReader.read(file);
        checkFrame(file, read.frameOfReferenceUid(), loaded.source(), warnings);
        if (!WHOLE_COURSE.contains(read.summationType())) {
            warnings.accept("The dose's summation type is " + Words.quote(read.summationType())
                    + ", so it may be only a part of the course");
        }
        if (read.doseType().equals("EFFECTIVE")) {
            warnings.accept("The dose is biologically weighted, not physical");
        }
        return read.dose();
    }

    static boolean isCsv(Path path) {
        return Files.isRegularFile(path)
                && path.toString().toLowerCase(Locale.ROOT).endsWith(".csv");
    }

    private static void checkFrame(Path file, String frame, CaseSource source, Consumer<String> warnings) {
        String caseFrame = source instanceof CaseSource.Dicom dicom ? dicom.frameOfReferenceUid() : "";
        if (frame.isEmpty() || caseFrame.isEmpty()) {
            warnings.accept(
                    "No frame of reference ties the dose to the case, so their coordinates are taken to be the same");
        } else if (!frame.equals(caseFrame)) {
            throw new InputException(file
                    + " is in another frame of reference than the case; export the dose that was computed on this CT");
        }
    }
}
