package org.beamwright.proto.kinds;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.beamwright.core.Parallel;
import org.beamwright.core.TinyCase;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.selection.BeamFluence;
import org.beamwright.core.selection.EvaluateBeams;
import org.beamwright.core.task.Workspace;
import org.beamwright.proto.WireTrip;
import org.junit.jupiter.api.Test;

class EvaluateBeamsCodecTest {
    @Test
    void aTaskThatCrossedTheWireGivesTheSameResult() {
        EvaluateBeamsCodec codec = new EvaluateBeamsCodec();
        Workspace workspace = new Workspace(Parallel.SERIAL, 1L << 26);
        PlanningCase planningCase = PlanningCase.centred(TinyCase.patient(), TinyCase.protocol(), BeamModel.builtIn());
        Resolution resolution = new Resolution(12, 100);
        List<BeamFluence> start = EvaluateBeams.of(
                        planningCase,
                        resolution,
                        List.of(Beam.coplanar(0), Beam.coplanar(100)),
                        EvaluateBeams.Effort.ESTIMATE)
                .run(workspace)
                .fluence();
        for (EvaluateBeams.Effort effort : EvaluateBeams.Effort.values()) {
            EvaluateBeams task = new EvaluateBeams(
                    planningCase, resolution, List.of(Beam.coplanar(0), new Beam(110, 10, 5)), effort, start, 1);
            EvaluateBeams.Result here = task.run(workspace);
            EvaluateBeams.Result there =
                    WireTrip.result(codec, WireTrip.task(codec, task).run(workspace));
            assertThat(there.value()).isEqualTo(here.value());
            assertThat(there.fluence().get(1).beam())
                    .isEqualTo(here.fluence().get(1).beam());
            assertThat(there.fluence().get(1).map().mu())
                    .isEqualTo(here.fluence().get(1).map().mu());
        }
    }
}
