package org.beamwright.formats.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.core.Outside;
import org.beamwright.core.Parallel;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.engine.InfluenceEngine;
import org.beamwright.core.engine.MonteCarloEngine;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.montecarlo.DoseTo;
import org.beamwright.core.montecarlo.Exposure;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.protocol.Matching;
import org.beamwright.core.protocol.StructureMatcher;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Progress;
import org.beamwright.formats.protocol.ProtocolFile;
import org.junit.jupiter.api.Test;

class NeckDoseTest {
    /** The pencil beam's constants were not fitted on this patient. */
    @Test
    void thePencilBeamsMeanInSoftTissueIsMonteCarlos() {
        Matching matching = StructureMatcher.match(
                CaseReader.read(Outside.shared("data/openkbp/pt_11"), CaseOptions.defaults())
                        .patient(),
                ProtocolFile.read("openkbp"),
                Map.of());
        PatientCase neck = matching.patient();
        PlanningCase planned = PlanningCase.centred(neck, matching.protocol(), BeamModel.builtIn());
        List<Exposure> fields = IntStream.range(0, 5)
                .mapToObj(n -> planned.frame(Beam.coplanar(72 * n)))
                .map(frame -> {
                    BeamletGrid beamlets = BeamletGrid.covering(frame, neck.grid(), planned.targetVoxels(), 10, 5);
                    return new Exposure(
                            frame,
                            beamlets.fluence(
                                    DoubleStream.generate(() -> 100)
                                            .limit(beamlets.count())
                                            .toArray(),
                                    0));
                })
                .toList();

        float[] pencilGy = InfluenceEngine.of(planned.model(), neck, Parallel.allCores())
                .dose(fields.stream())
                .doseGy();

        try (LocalWorkers workers = new LocalWorkers(2)) {
            float[] simulatedGy = new MonteCarloEngine(
                            neck,
                            planned.protocol(),
                            planned.model(),
                            DoseTo.WATER,
                            MonteCarloEngine.Purpose.VERIFYING,
                            1,
                            workers,
                            Progress.SILENT)
                    .to(0.01)
                    .dose(fields.stream())
                    .doseGy();
            int[] soft = IntStream.range(0, pencilGy.length)
                    .filter(voxel ->
                            neck.density()[voxel] > 0.85 && neck.density()[voxel] < 1.25 && pencilGy[voxel] > 0.5)
                    .toArray();
            assertThat(Arrays.stream(soft).mapToDouble(voxel -> pencilGy[voxel]).sum())
                    .isCloseTo(
                            Arrays.stream(soft)
                                    .mapToDouble(voxel -> simulatedGy[voxel])
                                    .sum(),
                            withinPercentage(0.5));
        }
    }
}
