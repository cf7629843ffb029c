package org.beamwright.formats.cases;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.beamwright.core.InputException;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.formats.openkbp.OpenKbpDose;

/** Reads a dose for a case, from whichever system. */
public final class DoseReader {
    private DoseReader() {}

    public static DoseGrid read(Path file, LoadedCase loaded, Consumer<String> warnings) {
        if (loaded.source() instanceof CaseSource.OpenKbp openKbp) {
            return OpenKbpDose.read(file, openKbp.fileGrid());
        }
        throw new InputException(file + " is no dose of this case; a dose.csv fits only an OpenKBP case");
    }
}
