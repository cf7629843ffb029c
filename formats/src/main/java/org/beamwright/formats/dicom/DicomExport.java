package org.beamwright.formats.dicom;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.beamwright.core.Internal;
import org.beamwright.core.engine.DoseMethod;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.planning.Plan;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.DicomFile;
import org.beamwright.formats.dicom.codec.DicomWriter;
import org.beamwright.formats.dicom.codec.Tag;

/** Writes a plan as DICOM that other systems import. */
public final class DicomExport {
    public static final String PLAN_FILE = "RTPLAN.dcm";
    public static final String DOSE_FILE = "RTDOSE.dcm";
    public static final String STRUCTURES_FILE = "RTSTRUCT.dcm";

    private DicomExport() {}

    /**
     * Writes the RTPLAN and its RTDOSE into a folder, which it makes if need be. They join the source's study; with no
     * source, the patient's CT and structure set are written too.
     */
    public static void write(PatientCase patient, Optional<SourceStudy> source, Plan plan, Path folder) {
        makeFolder(folder);
        SourceStudy study = source.orElseGet(() -> CtWriter.study(patient));
        List<String> sliceUids = new ArrayList<>();
        for (int k = 0; source.isEmpty() && k < patient.grid().nz(); k++) {
            sliceUids.add(write(
                    CtWriter.slice(patient, study, k),
                    folder.resolve(String.format(Locale.ROOT, "CT%04d.dcm", k + 1))));
        }
        String structureSetUid = study.structureSetUid();
        if (structureSetUid.isEmpty()) {
            Set<String> targets = plan.phases().stream()
                    .flatMap(phase -> phase.targets().stream())
                    .collect(Collectors.toSet());
            structureSetUid =
                    write(StructureSetWriter.of(patient, targets, study, sliceUids), folder.resolve(STRUCTURES_FILE));
        }
        String planUid =
                write(RtPlanWriter.of(plan, patient.position(), study, structureSetUid), folder.resolve(PLAN_FILE));
        write(
                RtDoseWriter.of(patient.grid(), plan.doseGy(), plan.basis().method(), study, planUid),
                folder.resolve(DOSE_FILE));
    }

    /** Writes another dose of the plan that an RTDOSE belongs to, into a folder that exists. */
    @Internal
    public static void writeVerified(Path plannedDose, DoseGrid dose, DoseMethod method, Path folder) {
        DataSet planned = DicomKind.RTDOSE.read(DicomFile.of(plannedDose));
        String planUid = planned.items(Tag.REFERENCED_RT_PLAN_SEQUENCE).stream()
                .map(reference -> reference.text(Tag.REFERENCED_SOP_INSTANCE_UID))
                .findFirst()
                .orElseThrow(() -> planned.damage("it refers to no plan"));
        write(
                RtDoseWriter.of(dose.grid(), dose.doseGy(), method, new SourceStudy(planned, ""), planUid),
                folder.resolve(DOSE_FILE));
    }

    private static void makeFolder(Path folder) {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot make " + folder, e);
        }
    }

    private static String write(DataSet data, Path file) {
        DicomWriter.write(data, file);
        return data.text(Tag.SOP_INSTANCE_UID);
    }
}
