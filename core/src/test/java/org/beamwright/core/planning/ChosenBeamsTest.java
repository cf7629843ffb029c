package org.beamwright.core.planning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.TinyCase;
import org.beamwright.core.delivery.Technique;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.task.Workspace;
import org.junit.jupiter.api.Test;

class ChosenBeamsTest {
    private static final Grid GRID = new Grid(30, 30, 30, new Vec3(-29, -29, -29), new Vec3(2, 2, 2));

    private static int voxelRows(Technique.Kind kind, int directions) {
        float[] density = new float[GRID.size()];
        Arrays.fill(density, 1);
        PatientCase patient = new PatientCase(
                GRID,
                density,
                PatientPosition.HFS,
                List.of(Structure.ofMask(
                        "PTV70", IntStream.range(0, GRID.size()).toArray())));
        PlanningCase planningCase = PlanningCase.centred(
                patient,
                new Protocol("test", 35, TinyCase.protocol().structures().subList(0, 1), 0, Optional.empty()),
                BeamModel.builtIn());
        List<Beam> beams = IntStream.range(0, directions)
                .mapToObj(n -> Beam.coplanar(10 * n))
                .toList();
        return ChosenBeams.of(planningCase, beams, PlanSettings.defaults().withTechnique(Technique.of(kind)))
                .beamSet(new Workspace(Parallel.SERIAL, 1 << 28))
                .problem()
                .matrix()
                .rows();
    }

    /** One step hands the next a penalty for each row, and a single arc has few directions in one step and many in the next. */
    @Test
    void theRowsFollowTheTechniqueAndNotTheNumberOfDirections() {
        assertThat(voxelRows(Technique.Kind.VMAT, 2))
                .isEqualTo(voxelRows(Technique.Kind.VMAT, 17))
                .isLessThan(GRID.size());
        assertThat(voxelRows(Technique.Kind.STEP_AND_SHOOT, 17)).isEqualTo(GRID.size());
    }
}
