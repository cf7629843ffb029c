package org.beamwright.formats.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.beamwright.core.delivery.ControlPoint;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.FractionGroup;
import org.beamwright.core.delivery.Jaws;
import org.beamwright.core.delivery.Leaves;
import org.beamwright.core.delivery.Segment;
import org.beamwright.core.delivery.SegmentLimits;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.machine.BeamMode;
import org.beamwright.core.machine.Collimator;
import org.beamwright.core.machine.Energy;
import org.beamwright.core.machine.LeafLayer;
import org.beamwright.core.machine.Machine;
import org.beamwright.core.machine.Speeds;
import org.beamwright.formats.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TreatmentFileTest {
    @Test
    void aMachineItsSegmentsAndItsArcsComeBackWhole(@TempDir Path folder) throws IOException {
        Energy energy = new Energy(10, false);
        Machine machine = new Machine(
                "Linac 2",
                new Collimator(List.of(new LeafLayer(new double[] {-10, 0, 10}, 0.02)), 0.5),
                new Speeds(4.8, 35),
                List.of(new BeamMode(energy, 1400, BeamModel.builtIn())));
        Jaws jaws = new Jaws(-9, 8, -7, 6);
        Leaves leaves = new Leaves(new double[] {-4, -3}, new double[] {2, 1});
        Field fixed = Field.stepAndShoot(
                energy, new Beam(10, 20, 30), jaws, List.of(new Segment(3.3, leaves.leftMm(), leaves.rightMm())));
        Field arc = new Field(
                energy,
                List.of(
                        new ControlPoint(0, Beam.coplanar(2), jaws, List.of(leaves)),
                        new ControlPoint(7.5, Beam.coplanar(6), jaws, List.of(leaves))));
        Treatment treatment = new Treatment(
                new Vec3(1, 2, 3),
                machine,
                new SegmentLimits(100, 1, 7),
                List.of(new FractionGroup(5, List.of(fixed, arc))));

        Path file = Files.writeString(
                folder.resolve("treatment.json"),
                Json.text(TreatmentFile.tree(treatment).put("version", 2)));

        assertThat(TreatmentFile.read(file, BeamModel.builtIn()))
                .usingRecursiveComparison()
                .isEqualTo(treatment);
    }
}
