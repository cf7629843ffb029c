package org.beamwright.formats.cases;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.beamwright.core.InputException;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Resampler;
import org.beamwright.formats.matrad.MatRadReader;
import org.beamwright.formats.openkbp.OpenKbpReader;

/** Reads a case, telling its format from what is there. */
public final class CaseReader {
    private CaseReader() {}

    public static LoadedCase read(Path path, CaseOptions options) {
        if (!Files.exists(path)) {
            throw new InputException(path + " does not exist; check the path");
        }
        DensityTable table = options.densityTable().map(DensityTableFile::read).orElse(DensityTable.builtIn());
        if (OpenKbpReader.isCase(path)) {
            return openKbp(path, table, options);
        }
        if (MatRadReader.isMatlabFile(path)) {
            return matRad(path, table, options);
        }
        throw new InputException(path + " is not a case; name an OpenKBP folder or a matRad file");
    }

    /** Reads a case whose structures are only to be measured. */
    public static LoadedCase readToMeasure(Path path, CaseOptions options) {
        return read(path, options);
    }

    private static LoadedCase matRad(Path file, DensityTable table, CaseOptions options) {
        refuseDicomChoices(file, options);
        List<String> warnings = new ArrayList<>();
        PatientCase cropped = Resampler.cropped(MatRadReader.read(file, table, warnings::add));
        PatientCase patient = Resampler.resampled(cropped, options.gridMm().orElse(CaseOptions.DEFAULT_GRID_MM));
        return new LoadedCase(patient, LoadedCase.masksOf(cropped), warnings, new CaseSource.Plain("matRad"));
    }

    private static LoadedCase openKbp(Path folder, DensityTable table, CaseOptions options) {
        refuseDicomChoices(folder, options);
        List<String> warnings = new ArrayList<>();
        PatientCase whole = OpenKbpReader.read(folder, table, warnings::add);
        PatientCase cropped = Resampler.cropped(whole);
        PatientCase patient = options.gridMm().isPresent()
                ? Resampler.resampled(cropped, options.gridMm().getAsDouble())
                : cropped;
        return new LoadedCase(patient, LoadedCase.masksOf(cropped), warnings, new CaseSource.OpenKbp(whole.grid()));
    }

    private static void refuseDicomChoices(Path path, CaseOptions options) {
        if (options.series().isPresent() || options.structureSet().isPresent()) {
            throw new InputException(path + " is not DICOM; leave out --series and --structure-set");
        }
    }
}
