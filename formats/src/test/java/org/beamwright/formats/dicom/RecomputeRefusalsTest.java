package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.beamwright.formats.dicom.Plans.open;
import static org.beamwright.formats.dicom.Plans.plan;
import static org.beamwright.formats.dicom.Plans.point;
import static org.beamwright.formats.dicom.Plans.sliding;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.machine.MachineFile;
import org.beamwright.formats.recompute.Linac;
import org.junit.jupiter.api.Test;

/** Recomputes made-up plans by the pencil beam. */
class RecomputeRefusalsTest extends Recomputations {

    @Test
    void aBeamThatCannotBeComputedStopsAllUntilOthersAreChosen() {
        DataSet hard = open(3);
        point(hard, 0).put(Tag.NOMINAL_BEAM_ENERGY, 25);
        DataSet plan = plan(open(1), open(2).put(Tag.NUMBER_OF_WEDGES, 1), hard);

        assertThatThrownBy(() -> prepare(plan))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("\"Field 2\" has a wedge", "no beam model, 25 MV", "--beams 1");
        assertThat(prepare(plan, "field 1").warnings())
                .anyMatch(line -> line.contains("not the whole plan's") && line.contains("Field 3"));
        assertThatThrownBy(() -> prepare(plan, "9")).hasMessageContaining("no beam with monitor units");
    }

    @Test
    void aModulatedBeamWithNoStatedMonitorUnitsIsNotTakenForASetUpField() {
        DataSet plan = plan(open(1), sliding(2));
        plan.items(Tag.FRACTION_GROUP_SEQUENCE, Tag.REFERENCED_BEAM_SEQUENCE)
                .get(1)
                .remove(Tag.BEAM_METERSET);

        assertThatThrownBy(() -> prepare(plan)).hasMessageContaining("\"Field 2\" has no stated monitor units");
    }

    @Test
    void aMachineWithOtherLeavesAndACaseInAnotherFrameAreRefused() {
        linac = new Linac(Optional.of(MachineFile.builtIn("agility")), List.of(), Optional.empty(), Optional.empty());
        assertThatThrownBy(() -> prepare(plan(sliding(1)))).hasMessageContaining("other leaves than the machine");

        patient = new Scan().withUsualRois().write(temp.resolve("ct"));
        options = CaseOptions.defaults();
        assertThatThrownBy(() -> prepare(plan(open(1)).put(Tag.FRAME_OF_REFERENCE_UID, "1.2.9")))
                .hasMessageContaining("another frame of reference");
    }

    @Test
    void aBolusMustLieOnThePatientForJustTheBeamsThatWearIt() {
        DataSet wearing = open(1).put(Tag.NUMBER_OF_BOLI, 1)
                .put(Tag.REFERENCED_BOLUS_SEQUENCE, new DataSet().put(Tag.REFERENCED_ROI_NUMBER, 7));
        DoubleFunction<Path> withBolus = density -> {
            Scan scan = new Scan().withUsualRois();
            return scan.roi(7, "Wax", Scan.prism(Scan.rectangle(-20, 20, -35, -25), scan.zMm))
                    .observed(7, "BOLUS", density)
                    .write(temp.resolve("ct"));
        };
        options = CaseOptions.defaults();

        patient = withBolus.apply(Double.NaN);
        assertThatThrownBy(() -> prepare(plan(wearing))).hasMessageContaining("a bolus that is not applied, \"Wax\"");
        patient = withBolus.apply(1);
        assertThat(prepare(plan(wearing)).warnings()).noneMatch(line -> line.contains("no beam refers"));
        assertThatThrownBy(() -> prepare(plan(wearing, open(2))))
                .hasMessageContaining("\"Field 2\" has no bolus \"Wax\"");
        assertThat(prepare(plan(open(2))).warnings()).anyMatch(line -> line.contains("no beam refers"));
    }

    @Test
    void anyNumberAnywhereInAPlanGivesADoseOrARefusal() {
        double[] odd = {0, -1, 1e-9, 0.5, 7, 359.99, -400, 499, 1e5, 1e30};
        List<Tag> tags = Stream.of(Tag.values())
                .filter(tag ->
                        tag.name().matches(".*(ANGLE|WEIGHT|METERSET|POSITIONS|BOUNDARIES|ENERGY|PLANNED|ISOCENTER.*)"))
                .toList();
        int computed = 0;
        for (int seed = 0; seed < Integer.getInteger("beamwright.mutants", 300) / 3; seed++) {
            Random random = new Random(seed);
            DataSet plan = plan(sliding(1));
            List<DataSet> items = Stream.of(
                            plan.items(Tag.FRACTION_GROUP_SEQUENCE),
                            plan.items(Tag.FRACTION_GROUP_SEQUENCE, Tag.REFERENCED_BEAM_SEQUENCE),
                            plan.items(Tag.BEAM_SEQUENCE, Tag.BEAM_LIMITING_DEVICE_SEQUENCE),
                            plan.items(Tag.BEAM_SEQUENCE, Tag.CONTROL_POINT_SEQUENCE),
                            plan.items(
                                    Tag.BEAM_SEQUENCE,
                                    Tag.CONTROL_POINT_SEQUENCE,
                                    Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE))
                    .flatMap(List::stream)
                    .toList();
            items.forEach(item -> tags.stream()
                    .filter(tag -> item.has(tag) && random.nextInt(14) == 0)
                    .forEach(tag -> {
                        double[] values = item.numbers(tag);
                        values[random.nextInt(values.length)] = odd[random.nextInt(odd.length)];
                        item.put(tag, values);
                    }));
            try {
                float[] doseGy = dose(plan).doseGy();
                assertThat(IntStream.range(0, doseGy.length)
                                .allMatch(voxel -> doseGy[voxel] >= 0 && Float.isFinite(doseGy[voxel])))
                        .as("seed %d", seed)
                        .isTrue();
                computed++;
            } catch (InputException refusal) {
                assertThat(refusal.getMessage()).isNotBlank();
            }
        }
        assertThat(computed).isGreaterThan(20);
    }
}
