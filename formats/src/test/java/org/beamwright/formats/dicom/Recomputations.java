package org.beamwright.formats.dicom;

import static org.beamwright.formats.dicom.Plans.plan;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.beamwright.core.Parallel;
import org.beamwright.core.engine.DoseMethod;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.recompute.Recomputation;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Progress;
import org.beamwright.formats.anatomy.Water;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.recompute.Linac;
import org.beamwright.formats.recompute.PlanOnCase;
import org.beamwright.formats.recompute.RecomputeRequest;
import org.beamwright.formats.recompute.RecomputeSummary;
import org.beamwright.formats.recompute.SecondOpinion;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Recomputes made-up plans by the pencil beam. */
/** Recomputes generated plans in a cube of water. */
abstract class Recomputations {
    static final CaseOptions CUBE = CaseOptions.defaults().with(Water.parse("-33:33,-33:33,-33:33"));

    @TempDir
    Path temp;

    final LocalWorkers workers = new LocalWorkers(2);
    CaseOptions options = CUBE;
    Linac linac = Linac.UNKNOWN;
    OptionalDouble scale = OptionalDouble.of(1);
    List<Path> compare = List.of();
    Path patient;

    @BeforeEach
    void takeThePlanAsTheCase() {
        patient = temp.resolve("RP.dcm");
    }

    @AfterEach
    void close() {
        workers.close();
    }

    PlanOnCase prepare(DataSet plan, String... beams) {
        return new PlanOnCase(
                patient,
                options,
                new RecomputeRequest(
                        Plans.write(plan, temp.resolve("RP.dcm")),
                        compare,
                        List.of(beams),
                        linac,
                        DoseMethod.PENCIL_BEAM,
                        0.02,
                        1,
                        scale,
                        0.95,
                        false));
    }

    DoseGrid dose(DataSet plan) {
        Recomputation job = prepare(plan).recomputation();
        return new DoseGrid(
                job.patient().grid(),
                job.run(workers, Parallel.SERIAL, Progress.SILENT).dose().doseGy());
    }

    RecomputeSummary write(String folder, DataSet plan, String... beams) {
        PlanOnCase job = prepare(plan, beams);
        return new SecondOpinion(
                        job, job.recomputation().run(workers, Parallel.SERIAL, Progress.SILENT), Parallel.SERIAL)
                .write("case", temp.resolve(folder), () -> 0);
    }

    Path written(String folder) {
        return temp.resolve(folder).resolve(SecondOpinion.DOSE);
    }
}
