package org.beamwright.formats.cases;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.beamwright.core.InputException;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Resampler;
import org.beamwright.formats.dicom.DicomCase;
import org.beamwright.formats.dicom.DicomCaseReader;
import org.beamwright.formats.dicom.DicomOptions;
import org.beamwright.formats.matrad.MatRadReader;
import org.beamwright.formats.openkbp.OpenKbpReader;

/** Reads a case, telling its format from what is there. */
public final class CaseReader {
    private CaseReader() {}

    /** Reads a case that is to be planned. */
    public static LoadedCase read(Path path, CaseOptions options) {
        LoadedCase loaded = readToMeasure(path, options);
        if (!loaded.hasCt()) {
            throw new InputException(path + " has a structure set but no CT; name a folder or zip that holds both");
        }
        return loaded;
    }

    /** Reads a case whose structures are only to be measured, so that a structure set will do without its CT. */
    public static LoadedCase readToMeasure(Path path, CaseOptions options) {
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
        if (DoseReader.isCsv(path)) {
            throw new InputException(path + " is one file of a case; name the OpenKBP folder that holds it");
        }
        return dicom(path, table, options);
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

    private static LoadedCase matRad(Path file, DensityTable table, CaseOptions options) {
        refuseDicomChoices(file, options);
        List<String> warnings = new ArrayList<>();
        PatientCase cropped = Resampler.cropped(MatRadReader.read(file, table, warnings::add));
        PatientCase patient = Resampler.resampled(cropped, options.gridMm().orElse(DicomOptions.DEFAULT_GRID_MM));
        return new LoadedCase(patient, LoadedCase.masksOf(cropped), warnings, new CaseSource.Plain("matRad"));
    }

    private static LoadedCase dicom(Path path, DensityTable table, CaseOptions options) {
        DicomCase read = DicomCaseReader.read(
                path,
                new DicomOptions(
                        options.gridMm().orElse(DicomOptions.DEFAULT_GRID_MM),
                        table,
                        options.series().orElse(""),
                        options.structureSet().orElse(""),
                        options.bodyRoi().orElse("")));
        return new LoadedCase(
                read.patient(),
                read.outlines(),
                read.warnings(),
                new CaseSource.Dicom(read.frameOfReferenceUid(), read.study()));
    }

    private static void refuseDicomChoices(Path path, CaseOptions options) {
        if (options.series().isPresent() || options.structureSet().isPresent()) {
            throw new InputException(path + " is not DICOM; leave out --series and --structure-set");
        }
    }
}
