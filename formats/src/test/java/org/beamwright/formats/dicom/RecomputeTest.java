package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.beamwright.formats.dicom.Plans.at;
import static org.beamwright.formats.dicom.Plans.beam;
import static org.beamwright.formats.dicom.Plans.device;
import static org.beamwright.formats.dicom.Plans.group;
import static org.beamwright.formats.dicom.Plans.open;
import static org.beamwright.formats.dicom.Plans.plan;
import static org.beamwright.formats.dicom.Plans.point;

import java.util.List;
import java.util.Optional;
import org.beamwright.core.TinyCase;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.engine.DoseMethod;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.machine.Machine;
import org.beamwright.core.planning.PlanSettings;
import org.beamwright.core.planning.Planner;
import org.beamwright.core.recompute.Calibration;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.task.Progress;
import org.beamwright.formats.anatomy.Water;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.DicomFile;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.machine.MachineFile;
import org.beamwright.formats.recompute.Linac;
import org.beamwright.formats.recompute.RecomputeSummary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recomputes made-up plans by the pencil beam. */
class RecomputeTest extends Recomputations {

    /** Where a beam from above, and one from the gantry's 90 degrees, enter a patient who lies so, by IEC 61217. */
    @ParameterizedTest
    @CsvSource({
        "HFS, 0, -1, 1, 0",
        "HFP, 0, 1, -1, 0",
        "FFS, 0, -1, -1, 0",
        "FFP, 0, 1, 1, 0",
        "HFDL, -1, 0, 0, -1",
        "HFDR, 1, 0, 0, 1",
        "FFDL, -1, 0, 0, 1",
        "FFDR, 1, 0, 0, -1"
    })
    void beamsFollowThePlansPatientPosition(String position, int upX, int upY, int sideX, int sideY) {
        DataSet lateral = open(2);
        point(lateral, 0).put(Tag.GANTRY_ANGLE, 90);
        for (DataSet beam : List.of(open(1), lateral)) {
            DoseGrid dose =
                    dose(plan(beam).put(Tag.PATIENT_SETUP_SEQUENCE, new DataSet().put(Tag.PATIENT_POSITION, position)));
            Vec3 entryMm = beam.equals(lateral) ? new Vec3(20 * sideX, 20 * sideY, 0) : new Vec3(20 * upX, 20 * upY, 0);

            assertThat(dose.atGy(entryMm)).isGreaterThan(0.9).isGreaterThan(1.1 * dose.atGy(entryMm.times(-1)));
        }
    }

    @ParameterizedTest
    @CsvSource({"agility", "halcyon"})
    void ourOwnPlanInPhasesGivesItsOwnDoseAgain(String name) {
        Machine machine = MachineFile.builtIn(name);
        BeamModel model = machine.modes().get(0).model();
        PlanSettings settings = new PlanSettings(
                        SearchSettings.ofFixed(List.of(new Beam(20, 0, 0), new Beam(250, 0, 0))),
                        10,
                        true,
                        Mlc.standard(),
                        Optional.empty(),
                        DoseMethod.PENCIL_BEAM)
                .withMachine(machine);
        patient = temp.resolve("export");
        DicomExport.write(
                TinyCase.patient(),
                Optional.empty(),
                Planner.plan(TinyCase.patient(), TinyCase.protocol(), model, settings, workers, Progress.SILENT)
                        .plan(),
                patient);
        options = CaseOptions.defaults();
        compare = List.of(patient);
        RecomputeSummary summary = write(
                "out", DicomFile.of(patient.resolve(DicomExport.PLAN_FILE)).read());

        assertThat(summary.gammaPassRates().get("2%/2mm")).isEqualTo(1);
        assertThat(summary.highDoseExcess()).isCloseTo(0, within(0.001));
    }

    @Test
    void leavesAlongYOpenWhereTheStandardPutsThem() {
        // Seen from above a supine patient, x runs to their left and y to their head.
        DoseGrid dose = dose(plan(beam(
                1,
                List.of(device("ASYMX"), device("MLCY", -24, -12, 0, 12, 24)),
                point(0, at("ASYMX", -24, 12), at("MLCY", 0, 0, 5, -25, 0, 0, 25, -5)),
                point(1))));

        assertThat(dose.atGy(new Vec3(6, 0, 15))).isGreaterThan(0.7);
        assertThat(List.of(
                        new Vec3(-6, 0, 15),
                        new Vec3(6, 0, -15),
                        new Vec3(-6, 0, -15),
                        new Vec3(18, 0, -15),
                        new Vec3(-18, 0, -15)))
                .allMatch(mm -> dose.atGy(mm) < 0.1);
    }

    @Test
    void twoLayersAreOpenOnlyWhereBothAre() {
        DoseGrid dose = dose(plan(beam(
                        1,
                        List.of(device("MLCX1", -20, 0, 20), device("MLCX2", -30, -10, 10, 30)),
                        point(0, at("MLCX1", -25, -25, 5, 5), at("MLCX2", -5, -5, -5, 25, 25, 25)),
                        point(1)))
                .put(Tag.SOP_CLASS_UID, "1.2.246.352.70.1.70"));

        assertThat(dose.atGy(Vec3.ZERO)).isGreaterThan(0.6);
        assertThat(List.of(new Vec3(-15, 0, 0), new Vec3(15, 0, 0))).allMatch(mm -> dose.atGy(mm) < 0.1);
    }

    @Test
    void isocentresAndFractionGroupsAddUp() {
        DataSet first = open(1);
        DataSet moved = open(2);
        point(moved, 0).put(Tag.ISOCENTER_POSITION, 15, 5, -10);
        Vec3 bothMm = new Vec3(8, 0, -5);
        double expectedGy =
                25 * dose(plan(first)).atGy(bothMm) + 5 * dose(plan(moved)).atGy(bothMm);

        assertThat(dose(plan(first, moved)
                                .put(Tag.FRACTION_GROUP_SEQUENCE, List.of(group(1, 25, first), group(2, 5, moved))))
                        .atGy(bothMm))
                .isCloseTo(expectedGy, withinPercentage(0.01));
    }

    @Test
    void aCalibrationGivesItsDoseAtItsPointAndIsStated() {
        options = CaseOptions.defaults().with(Water.parse("-150:150,-100:110,-150:150"));
        linac = new Linac(
                Optional.empty(), List.of(), Optional.empty(), Optional.of(Calibration.parse("10cm-SAD=0.9")));
        RecomputeSummary summary = write(
                "out",
                plan(beam(
                        1, List.of(device("X"), device("Y")), point(0, at("X", -50, 50), at("Y", -50, 50)), point(1))));

        assertThat(RtDoseReader.read(written("out")).dose().atGy(Vec3.ZERO)).isCloseTo(0.9, withinPercentage(0.5));
        assertThat(summary.beams().get(0).isocentreGy()).isCloseTo(0.9, withinPercentage(0.5));
        assertThat(summary.beams().get(0).ssdMm()).isCloseTo(900, within(0.5));
        assertThat(summary.assumptions()).anyMatch(line -> line.contains("0.90 Gy") && line.contains("--calibration"));
    }

    @Test
    void ofSeveralStructureSetsThePlansOwnIsRead() {
        Scan scan = new Scan().withUsualRois();
        DataSet other = new Scan()
                .withUsualRois()
                .roi(3, "Only here", Scan.prism(Scan.rectangle(0, 9, 0, 9), 0, 3))
                .structureSet()
                .put(Tag.SOP_INSTANCE_UID, "1.2.3.41");
        patient = Scan.write(temp.resolve("ct"), scan.slices(), List.of(scan.structureSet(), other));
        options = CaseOptions.defaults();

        assertThat(prepare(plan(open(1))
                                .put(
                                        Tag.REFERENCED_STRUCTURE_SET_SEQUENCE,
                                        Instances.reference(DicomKind.RTSTRUCT, "1.2.3.41")))
                        .recomputation()
                        .patient()
                        .structure("Only here"))
                .isPresent();
    }
}
