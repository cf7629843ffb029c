package org.beamwright.formats.cases;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.beamwright.core.Parallel;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.planning.Plan;
import org.beamwright.core.protocol.Matching;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.formats.dicom.DicomExport;
import org.beamwright.formats.dicom.MadeStructuresExport;
import org.beamwright.formats.dicom.SourceStudy;
import org.beamwright.formats.image.ImageDose;
import org.beamwright.formats.openkbp.OpenKbpDose;

/** Writes a plan in the forms that other programs read beside its case. */
public final class CaseExport {
    public static final String DOSE_CSV = "dose.csv";
    public static final String DICOM = "dicom";

    private CaseExport() {}

    /** Writes into a folder that exists: DICOM for every case, and the dose in the format of an OpenKBP, NIfTI or NRRD case. */
    public static void write(LoadedCase loaded, Matching matching, Plan plan, Path folder) {
        List<Runnable> parts =
                List.of(() -> writeDicom(loaded, matching, plan, folder), () -> writeDose(loaded, plan, folder));
        Parallel.allCores().forEach(parts.size(), n -> parts.get(n).run());
    }

    private static void writeDose(LoadedCase loaded, Plan plan, Path folder) {
        if (loaded.source() instanceof CaseSource.OpenKbp openKbp) {
            OpenKbpDose.write(
                    new DoseGrid(loaded.patient().grid(), plan.doseGy()), openKbp.fileGrid(), folder.resolve(DOSE_CSV));
        }
        if (loaded.source() instanceof CaseSource.Images images) {
            ImageDose.write(new DoseGrid(loaded.patient().grid(), plan.doseGy()), images.form(), folder);
        }
    }

    private static void writeDicom(LoadedCase loaded, Matching matching, Plan plan, Path folder) {
        Optional<SourceStudy> study =
                loaded.source() instanceof CaseSource.Dicom dicom ? dicom.study() : Optional.empty();
        Map<String, Double> prescriptionsGy = matching.protocol().targets().stream()
                .collect(Collectors.toMap(StructureGoals::name, StructureGoals::prescriptionGy));
        DicomExport.write(
                withEveryStructure(loaded.patient(), matching),
                study,
                plan,
                new DicomExport.Details(prescriptionsGy, Optional.of(now())),
                folder.resolve(DICOM));
        study.ifPresent(source -> MadeStructuresExport.write(matching, source, folder.resolve(DICOM)));
    }

    /** SOURCE_DATE_EPOCH is the usual way to ask a program for files that do not depend on the clock. */
    private static LocalDateTime now() {
        String seconds = System.getenv().getOrDefault("SOURCE_DATE_EPOCH", "");
        return seconds.matches("\\d{1,11}")
                ? LocalDateTime.ofEpochSecond(Long.parseLong(seconds), 0, ZoneOffset.UTC)
                : LocalDateTime.now(ZoneId.systemDefault());
    }

    /** The plan speaks of the protocol's names, so those come first; a viewer should show the other structures too. */
    private static PatientCase withEveryStructure(PatientCase patient, Matching matching) {
        List<Structure> structures = new ArrayList<>(matching.patient().structures());
        for (int roi = 0; roi < patient.structures().size(); roi++) {
            Structure other = patient.structures().get(roi);
            if (!matching.rois().contains(roi)) {
                structures.add(
                        matching.patient().structure(other.name()).isPresent()
                                ? other.named(other.name() + " (unused)")
                                : other);
            }
        }
        return patient.withStructures(structures);
    }
}
