package org.beamwright.formats.plan;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.beamwright.core.planning.PlanResult;
import org.beamwright.formats.beammodel.BeamModelFile;
import org.beamwright.formats.problem.ProblemFile;
import org.beamwright.formats.text.Json;
import org.beamwright.formats.text.StagedOutput;

/** Writes a plan's folder whole or not at all. Its parts may be written on several threads. */
public final class PlanWriter implements AutoCloseable {
    private final StagedOutput output;
    private final PlanResult result;
    private final Provenance provenance;

    public PlanWriter(Path folder, PlanResult result, Provenance provenance) {
        output = StagedOutput.open(folder, PlanFolder.FILES.toArray(String[]::new));
        this.result = result;
        this.provenance = provenance;
    }

    /** Returns where dose.csv and dicom/ go. */
    public Path directory() {
        return output.directory();
    }

    public void writeReport(String page) {
        output.writeText(PlanFolder.REPORT, page);
    }

    public void writeProblem() {
        PlanResult.Exported exported = result.exportProblem();
        ProblemFile.write(output.path(PlanFolder.PROBLEM), exported.problem(), exported.x());
    }

    /** Writes what {@link PlanFolder#open} needs besides plan.json. */
    public void writeData() {
        ObjectNode treatment = versioned();
        treatment.setAll(TreatmentFile.tree(result.plan().treatment()));
        output.writeText(PlanFolder.TREATMENT, Json.text(treatment));
        BeamModelFile.write(
                output.path(PlanFolder.BEAM_MODEL), result.planningCase().model());

        try {
            Volumes.write(output.path(PlanFolder.VOLUMES), result.shapes(), result.plan());
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + PlanFolder.VOLUMES + ": " + e.getMessage(), e);
        }
    }

    /** Writes plan.json and moves everything into place. */
    public void commit(PlanSummary summary) {
        ObjectNode root = versioned();
        root.setAll((ObjectNode) Json.tree(summary));
        root.set("inputs", Json.tree(PlanInputs.of(result, provenance)));
        output.writeText(PlanFolder.PLAN, Json.text(root));
        output.commit();
    }

    @Override
    public void close() {
        output.close();
    }

    private static ObjectNode versioned() {
        return JsonNodeFactory.instance.objectNode().put("version", PlanFolder.VERSION);
    }
}
