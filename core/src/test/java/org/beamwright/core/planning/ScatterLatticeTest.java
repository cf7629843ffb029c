package org.beamwright.core.planning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.DoseVoxels;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.engine.InfluenceEngine;
import org.beamwright.core.evaluation.HottestVoxel;
import org.beamwright.core.fluence.kernel.Vectors;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.phantom.DemoPhantom;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.task.Workspace;
import org.junit.jupiter.api.Test;

/** The dose that a plan's rounds see, which is interpolated where only scatter reaches, against that of every voxel. */
class ScatterLatticeTest {
    @Test
    void itIsExactInTheFieldsAndWithinThreeThousandthsOfThePeakOutside() {
        PatientCase thorax = DemoPhantom.thorax();
        Protocol protocol = new Protocol(
                "p",
                30,
                List.of(new StructureGoals("PTV", List.of(), Role.TARGET, false, 60, 2, List.of(), List.of())),
                0,
                Optional.empty());
        ChosenBeams chosen = new ChosenBeams(
                PlanningCase.centred(thorax, protocol, BeamModel.builtIn()),
                List.of(Beam.coplanar(20), Beam.coplanar(250)),
                10,
                false,
                false);
        Workspace workspace = new Workspace(Parallel.allCores(), 1L << 30);
        List<FluenceMap> open = chosen.beamSet(workspace).beamlets().stream()
                .map(grid -> grid.fluence(Vectors.filled(grid.count(), 100), 0))
                .toList();

        float[] sparseGy =
                chosen.modelEngine(workspace).dose(chosen.exposures(open)).doseGy();
        float[] everyGy = InfluenceEngine.of(BeamModel.builtIn(), thorax, Parallel.allCores())
                .dose(chosen.exposures(open))
                .doseGy();

        double peakGy = HottestVoxel.doseGy(thorax, everyGy);
        int[] interpolated = IntStream.range(0, everyGy.length)
                .filter(voxel -> sparseGy[voxel] != everyGy[voxel])
                .toArray();
        assertThat(interpolated.length).isGreaterThan(DoseVoxels.of(thorax).length / 3);
        assertThat(IntStream.of(interpolated)
                        .mapToDouble(voxel -> everyGy[voxel])
                        .max()
                        .orElseThrow())
                .isLessThan(0.1 * peakGy);
        assertThat(IntStream.of(interpolated)
                        .mapToDouble(voxel -> Math.abs(sparseGy[voxel] - everyGy[voxel]))
                        .max()
                        .orElseThrow())
                .isLessThan(0.003 * peakGy);
    }
}
