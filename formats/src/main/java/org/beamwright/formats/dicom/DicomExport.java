package org.beamwright.formats.dicom;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.engine.DoseMethod;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.geometry.Grid;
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

    private static final String COURSE = "Whole course";

    private DicomExport() {}

    /**
     * Writes the RTPLAN and its RTDOSE into a folder, which it makes if need be. They join the source's study; with no
     * source, the patient's CT and structure set are written too. A plan in phases also gets both files for each
     * phase. The plan has no date, so the same one gives the same bytes.
     */
    public static void write(PatientCase patient, Optional<SourceStudy> source, Plan plan, Path folder) {
        write(patient, source, plan, new Details(Map.of(), Optional.empty()), folder);
    }

    /**
     * What an exported plan states beyond the plan itself.
     *
     * @param prescriptionsGy of each target, for the whole course
     */
    @Internal
    public record Details(Map<String, Double> prescriptionsGy, Optional<LocalDateTime> made) {}

    @Internal
    public static void write(
            PatientCase patient, Optional<SourceStudy> source, Plan plan, Details details, Path folder) {
        makeFolder(folder);
        SourceStudy study = source.orElseGet(() -> CtWriter.study(patient));
        List<String> sliceUids = source.isEmpty() ? writeCt(patient, study, folder) : List.of();
        String structureSetUid = study.structureSetUid();
        List<Bolus> boluses = study.boluses();
        if (structureSetUid.isEmpty()) {
            Set<String> targets = plan.phases().stream()
                    .flatMap(phase -> phase.targets().stream())
                    .collect(Collectors.toSet());
            DataSet set = StructureSetWriter.of(patient, targets, study, sliceUids);
            structureSetUid = write(set, folder.resolve(STRUCTURES_FILE));
            boluses = Bolus.in(set);
        }
        writePlans(
                new RtPlanWriter(plan, patient, study, structureSetUid, boluses, details),
                plan,
                patient.grid(),
                study,
                folder);
    }

    /** Writes a patient that has no plan, as a CT series and its structure set. */
    @Internal
    public static void writeCase(PatientCase patient, Set<String> targets, Path folder) {
        makeFolder(folder);
        SourceStudy study = CtWriter.study(patient);
        write(
                StructureSetWriter.of(patient, targets, study, writeCt(patient, study, folder)),
                folder.resolve(STRUCTURES_FILE));
    }

    /** Returns each slice's UID. */
    private static List<String> writeCt(PatientCase patient, SourceStudy study, Path folder) {
        return IntStream.range(0, patient.grid().nz())
                .mapToObj(k -> write(CtWriter.slice(patient, study, k), folder.resolve(sliceFile(k))))
                .toList();
    }

    /** Returns the name of the CT's file for a layer of the grid. */
    @Internal
    public static String sliceFile(int layer) {
        return String.format(Locale.ROOT, "CT%04d.dcm", layer + 1);
    }

    /** Most systems import only plans of one fraction group, so each phase is also a plan of its own. */
    private static void writePlans(RtPlanWriter writer, Plan plan, Grid grid, SourceStudy study, Path folder) {
        DoseMethod method = plan.basis().method();
        DataSet course = writer.course();
        write(course, folder.resolve(PLAN_FILE));
        write(
                RtDoseWriter.of(grid, plan.doseGy(), COURSE, method, study, Instances.reference(course)),
                folder.resolve(DOSE_FILE));
        int phases = plan.treatment().groups().size();
        for (int phase = 0; phases > 1 && phase < phases; phase++) {
            String ending = "-phase" + (phase + 1) + ".dcm";
            DataSet own = writer.phase(phase);
            write(own, folder.resolve("RTPLAN" + ending));
            write(
                    RtDoseWriter.of(
                            grid,
                            plan.phases().get(phase).doseGy(),
                            "Phase " + (phase + 1) + " of " + phases,
                            method,
                            study,
                            Instances.reference(own)),
                    folder.resolve("RTDOSE" + ending));
        }
    }

    /** Writes another dose of the plan that an RTDOSE belongs to, into a folder that exists. */
    @Internal
    public static void writeVerified(Path plannedDose, DoseGrid dose, DoseMethod method, Path folder) {
        DataSet planned = DicomKind.RTDOSE.read(DicomFile.of(plannedDose));
        DataSet reference = planned.items(Tag.REFERENCED_RT_PLAN_SEQUENCE).stream()
                .findFirst()
                .orElseThrow(() -> planned.damage("it refers to no plan"));
        write(
                RtDoseWriter.of(dose.grid(), dose.doseGy(), COURSE, method, new SourceStudy(planned, ""), reference),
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
