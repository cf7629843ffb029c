package org.beamwright.core.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.beamwright.core.Parallel;
import org.beamwright.core.TinyCase;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.FractionGroup;
import org.beamwright.core.delivery.Jaws;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.delivery.Segment;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.planning.CourseDose;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Progress;
import org.junit.jupiter.api.Test;

class VerifierTest {
    /** An L-shaped field from an oblique beam, so that a mirrored or turned axis would show. */
    private static Treatment treatment() {
        Mlc mlc = new Mlc(new double[] {-10, 5, 20}, 0.01, 0, 0, 5);
        Segment segment = new Segment(200, new double[] {-10, -10}, new double[] {25, 8});
        Field field = new Field(new Beam(50, 20, 30), new Jaws(-10, 25, -10, 20), List.of(segment));
        return new Treatment(
                new Vec3(0, -4, 0),
                mlc,
                List.of(new FractionGroup(20, List.of(field)), new FractionGroup(15, List.of(field))));
    }

    private static Verification verify(PatientCase patient, float error, int threads) {
        float[] plannedGy = CourseDose.of(treatment(), patient, BeamModel.builtIn(), Parallel.SERIAL);
        for (int voxel = 0; voxel < plannedGy.length; voxel++) {
            plannedGy[voxel] *= error;
        }
        try (LocalWorkers workers = new LocalWorkers(threads)) {
            return new Verifier(patient, TinyCase.protocol(), BeamModel.builtIn(), treatment(), plannedGy, 0.015, 1)
                    .run(workers, Parallel.of(threads), Progress.SILENT);
        }
    }

    @Test
    void aRightDoseInWaterPassesAndAWrongOneIsCalledWrong() {
        Verification right = verify(TinyCase.patient(), 1, 1);
        assertThat(right.simulated().noise()).isBetween(0.003, 0.01);
        assertThat(right.passRate()).isGreaterThan(0.95);
        Verification.Doses body = right.structures().get(3);
        assertThat(body.planned().meanGy()).isCloseTo(body.simulated().meanGy(), withinPercentage(2));
        Verification wrong = verify(TinyCase.patient(), 1.15f, 2);
        assertThat(wrong.passed()).isFalse();
        assertThat(wrong.findings())
                .anyMatch(line -> line.contains("Do not rely"))
                .anyMatch(line -> line.contains("PTV70 the pencil beam overstates"));
    }

    @Test
    void lungIsNamedWhereThePencilBeamIsWorse() {
        PatientCase water = TinyCase.patient();
        float[] density = water.density().clone();
        for (int voxel = 0; voxel < density.length; voxel++) {
            density[voxel] *= water.grid().centreMm(voxel).length() < 45 ? 0.1f : 1;
        }
        Verification result =
                verify(new PatientCase(water.grid(), density, water.position(), water.structures()), 1, 2);
        assertThat(result.findings()).anyMatch(line -> line.contains("worse in lung") && line.contains("overstates"));
    }
}
