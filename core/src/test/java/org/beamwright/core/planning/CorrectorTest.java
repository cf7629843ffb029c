package org.beamwright.core.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.engine.DoseEstimate;
import org.beamwright.core.evaluation.StructureShapes;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;
import org.junit.jupiter.api.Test;

class CorrectorTest {
    private static final Grid GRID = new Grid(6, 6, 6, Vec3.ZERO, new Vec3(5, 5, 5));

    @Test
    void aStrayVoxelInOnePartDoesNotTakeAllOfALimitsRoom() {
        assertThat(allowanceGy(0, 66, 0)).isBetween(0.2, 0.4);
        assertThat(allowanceGy(12, 66, 0)).isBetween(2.0, 3.0);
        assertThat(allowanceGy(12, 61, 2)).isBetween(2.0, 3.2);
    }

    @Test
    void aNoisyFigureThatWasMissedGetsItsUncertaintyAgainForEachVerdict() {
        double uncertaintyGy = allowanceGy(1, 66, 0) - allowanceGy(0, 66, 0);
        double reserveGy = allowanceGy(0, 59, 1) - allowanceGy(0, 59, 0);

        assertThat(uncertaintyGy).isBetween(0.3, 0.8);
        for (int verdicts = 1; verdicts <= 2; verdicts++) {
            assertThat(allowanceGy(1, 60.1, verdicts) - allowanceGy(1, 60.1, 0))
                    .isCloseTo(verdicts * (uncertaintyGy + reserveGy), within(1e-6));
            assertThat(allowanceGy(1, 66, verdicts)).isEqualTo(allowanceGy(1, 66, 0));
        }
    }

    /** Returns the room under a limit on the maximum, where one voxel is so much too hot in one part of four and too cold in another. */
    private static double allowanceGy(float strayGy, double limitGy, int verdicts) {
        Structure target =
                Structure.ofMask("PTV", IntStream.range(0, GRID.size()).toArray());
        PatientCase patient = new PatientCase(GRID, filled(1), PatientPosition.HFS, List.of(target));
        Protocol protocol = new Protocol(
                "p",
                30,
                List.of(new StructureGoals(
                        "PTV",
                        List.of(),
                        Role.TARGET,
                        false,
                        60,
                        2,
                        List.of(new Criterion(Criterion.Metric.MAX, 0, false, limitGy)),
                        List.of())),
                0,
                Optional.empty());
        List<float[]> partsGy = Stream.generate(() -> filled(60)).limit(4).toList();
        partsGy.get(0)[100] += strayGy;
        partsGy.get(1)[100] -= strayGy;
        return new Corrector(
                        PlanningCase.centred(patient, protocol, BeamModel.builtIn()), StructureShapes.ofVoxels(patient))
                .precise(List.of(new DoseEstimate(filled(60), partsGy, 1)), List.of(filled(60)), verdicts)
                .allowancesGy()[0];
    }

    private static float[] filled(float value) {
        float[] values = new float[GRID.size()];
        Arrays.fill(values, value);
        return values;
    }
}
