package org.beamwright.formats.plan;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.beamwright.core.InputException;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.planning.PlanSettings;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.formats.beammodel.BeamModelFile;
import org.beamwright.formats.cases.CaseExport;
import org.beamwright.formats.html.Page;
import org.beamwright.formats.html.Section;
import org.beamwright.formats.protocol.ProtocolFile;
import org.beamwright.formats.text.Json;
import org.beamwright.formats.text.StagedOutput;

/** A written plan, opened again. The folder holds all that it needs, so the case may have moved or gone. */
public final class PlanFolder {
    public static final String REPORT = "report.html";
    static final int VERSION = 2;
    static final String PLAN = "plan.json";
    static final String TREATMENT = "treatment.json";
    static final String VOLUMES = "volumes.npz";
    static final String BEAM_MODEL = "beam-model.json";
    static final String PROBLEM = "problem.mat";
    private static final String VERIFICATION = "verification.json";
    static final List<String> FILES = List.of(
            PLAN, REPORT, TREATMENT, VOLUMES, BEAM_MODEL, PROBLEM, VERIFICATION, CaseExport.DOSE_CSV, CaseExport.DICOM);

    private final Path folder;
    private final PlanSummary summary;
    private final PlanInputs inputs;
    private final Protocol protocol;
    private final BeamModel model;
    private final Treatment treatment;
    private final Volumes volumes;

    private PlanFolder(Path folder, JsonNode root) {
        Path file = folder.resolve(PLAN);
        this.folder = folder;
        summary = Json.convert(root, PlanSummary.class, file);
        inputs = Json.convert(root.path("inputs"), PlanInputs.class, file);
        protocol = ProtocolFile.parse(inputs.protocol().toString(), "the protocol in " + file);
        model = BeamModelFile.read(folder.resolve(BEAM_MODEL));
        treatment = TreatmentFile.read(folder.resolve(TREATMENT), model);
        volumes = Volumes.read(folder.resolve(VOLUMES), inputs);
    }

    /** Refuses, before any work is done, a folder that a plan cannot be written to. */
    public static void check(Path folder) {
        StagedOutput.check(folder, FILES.toArray(String[]::new));
    }

    public static PlanFolder open(Path folder) {
        return new PlanFolder(folder, root(folder));
    }

    /** Reads only plan.json. */
    public static PlanSummary summary(Path folder) {
        return Json.convert(root(folder), PlanSummary.class, folder.resolve(PLAN));
    }

    public PlanSummary summary() {
        return summary;
    }

    public String name() {
        return summary.name();
    }

    /** Returns the patient, who holds each of the protocol's structures under the protocol's name. */
    public PatientCase patient() {
        return volumes.patient();
    }

    public Protocol protocol() {
        return protocol;
    }

    public BeamModel model() {
        return model;
    }

    public PlanSettings settings() {
        return inputs.settings(folder.resolve(PLAN));
    }

    public Treatment treatment() {
        return treatment;
    }

    /** Returns the treatment's dose for the whole course, on the patient's grid. */
    public float[] doseGy() {
        return volumes.doseGy();
    }

    /** Refuses, before any work is done, what {@link #addVerification} would. */
    public void checkVerifiable() {
        StagedOutput.check(folder, REPORT, VERIFICATION);
        report();
    }

    /** Puts the section in the report, in place of an earlier verification, and writes verification.json. */
    public void addVerification(Section section, String json) {
        try (StagedOutput output = StagedOutput.open(folder, REPORT, VERIFICATION)) {
            output.writeText(REPORT, Page.withAddendum(report(), section));
            output.writeText(VERIFICATION, json);
            output.commit();
        }
    }

    private String report() {
        try {
            return Files.readString(folder.resolve(REPORT));
        } catch (IOException e) {
            throw new InputException(folder.resolve(REPORT) + " is missing or damaged; plan the case again", e);
        }
    }

    private static JsonNode root(Path folder) {
        if (!Files.isRegularFile(folder.resolve(PLAN))) {
            throw new InputException(folder + " holds no " + PLAN + "; name a folder that `beamwright plan` wrote");
        }
        return Json.read(folder.resolve(PLAN), VERSION);
    }
}
