package org.beamwright.formats.dicom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.FractionGroup;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.delivery.Segment;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.planning.Plan;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Tag;

/** Makes an RTPLAN. A treatment's angles, jaws and leaves are IEC 61217 already, and so are written as they are. */
final class RtPlanWriter {
    /** Owns the private attribute for the leaves' transmission, which the dose depends on and DICOM has no place for. */
    static final String PRIVATE_CREATOR = "BEAMWRIGHT 1";

    private final Treatment treatment;
    private final List<DataSet> beams = new ArrayList<>();

    private RtPlanWriter(Treatment treatment) {
        this.treatment = treatment;
    }

    static DataSet of(Plan plan, PatientPosition position, SourceStudy study, String structureSetUid) {
        RtPlanWriter writer = new RtPlanWriter(plan.treatment());
        List<DataSet> groups = new ArrayList<>();
        List<DataSet> prescriptions = new ArrayList<>();
        for (int phase = 0; phase < plan.treatment().groups().size(); phase++) {
            groups.add(writer.group(phase + 1, plan.treatment().groups().get(phase)));
            prescriptions.add(prescription(phase + 1, plan.phases().get(phase)));
        }
        DataSet data = Instances.start(DicomKind.RTPLAN, study, "Research plan, not for treatment")
                .put(Tag.RT_PLAN_LABEL, "Research plan")
                .put(
                        Tag.RT_PLAN_DESCRIPTION,
                        "Research software, not a medical device. Doses are for the whole phase. Monitor units are for one fraction of a modelled beam, not of your machine: with the built-in model, 100 MU give 1 Gy at the peak of a 10 x 10 cm field at an SSD of 1000 mm.")
                .putEmpty(Tag.RT_PLAN_DATE, Tag.RT_PLAN_TIME)
                .put(Tag.PLAN_INTENT, "RESEARCH")
                .put(Tag.RT_PLAN_GEOMETRY, "PATIENT")
                .put(Tag.REFERENCED_STRUCTURE_SET_SEQUENCE, Instances.reference(DicomKind.RTSTRUCT, structureSetUid))
                .put(Tag.DOSE_REFERENCE_SEQUENCE, prescriptions)
                .put(Tag.FRACTION_GROUP_SEQUENCE, groups)
                .put(
                        Tag.PATIENT_SETUP_SEQUENCE,
                        new DataSet().put(Tag.PATIENT_SETUP_NUMBER, 1).put(Tag.PATIENT_POSITION, position.name()))
                .put(Tag.PRIVATE_CREATOR, PRIVATE_CREATOR)
                .put(Tag.MLC_TRANSMISSION, plan.treatment().mlc().transmission())
                .put(Tag.APPROVAL_STATUS, "UNAPPROVED");
        return Instances.seal(writer.beams.isEmpty() ? data : data.put(Tag.BEAM_SEQUENCE, writer.beams));
    }

    private static DataSet prescription(int number, Plan.Phase phase) {
        return new DataSet()
                .put(Tag.DOSE_REFERENCE_NUMBER, number)
                .put(Tag.DOSE_REFERENCE_STRUCTURE_TYPE, "SITE")
                .put(Tag.DOSE_REFERENCE_DESCRIPTION, "Phase " + number + ": " + String.join(", ", phase.targets()))
                .put(Tag.DOSE_REFERENCE_TYPE, "TARGET")
                .put(Tag.TARGET_PRESCRIPTION_DOSE, phase.prescriptionGy());
    }

    private DataSet group(int number, FractionGroup group) {
        List<DataSet> references = new ArrayList<>();
        for (Field field : group.fields()) {
            // A linac refuses a beam of no monitor units.
            if (field.muPerFraction() > 0) {
                beams.add(beam(beams.size() + 1, number, field));
                references.add(new DataSet()
                        .put(Tag.REFERENCED_BEAM_NUMBER, beams.size())
                        .put(Tag.BEAM_METERSET, field.muPerFraction()));
            }
        }
        DataSet item = new DataSet()
                .put(Tag.FRACTION_GROUP_NUMBER, number)
                .put(Tag.NUMBER_OF_FRACTIONS_PLANNED, group.fractions())
                .put(Tag.NUMBER_OF_BEAMS, references.size())
                .put(Tag.NUMBER_OF_BRACHY_APPLICATION_SETUPS, 0)
                .put(
                        Tag.REFERENCED_DOSE_REFERENCE_SEQUENCE,
                        new DataSet().put(Tag.REFERENCED_DOSE_REFERENCE_NUMBER, number));
        return references.isEmpty() ? item : item.put(Tag.REFERENCED_BEAM_SEQUENCE, references);
    }

    private DataSet beam(int number, int phase, Field field) {
        List<DataSet> points = controlPoints(field);
        Mlc mlc = treatment.mlc();
        DataSet beam = new DataSet()
                .put(Tag.BEAM_NUMBER, number)
                .put(
                        Tag.BEAM_NAME,
                        "P" + phase + " G" + Math.round(field.beam().gantryDeg()) + " T"
                                + Math.round(field.beam().couchDeg()))
                // Static means that nothing moves while the beam is on, which holds for step and shoot.
                .put(Tag.BEAM_TYPE, "STATIC")
                .put(Tag.RADIATION_TYPE, "PHOTON")
                .put(Tag.TREATMENT_DELIVERY_TYPE, "TREATMENT")
                .put(Tag.TREATMENT_MACHINE_NAME, treatment.machine().name())
                .put(Tag.PRIMARY_DOSIMETER_UNIT, "MU")
                .put(Tag.SOURCE_AXIS_DISTANCE, BeamFrame.SOURCE_AXIS_DISTANCE_MM)
                .put(
                        Tag.BEAM_LIMITING_DEVICE_SEQUENCE,
                        List.of(
                                device("ASYMX").put(Tag.NUMBER_OF_LEAF_JAW_PAIRS, 1),
                                device("ASYMY").put(Tag.NUMBER_OF_LEAF_JAW_PAIRS, 1),
                                device("MLCX")
                                        .put(Tag.NUMBER_OF_LEAF_JAW_PAIRS, mlc.leafPairs())
                                        .put(Tag.LEAF_POSITION_BOUNDARIES, mlc.leafEdgesMm())))
                .put(Tag.REFERENCED_PATIENT_SETUP_NUMBER, 1)
                .put(Tag.FINAL_CUMULATIVE_METERSET_WEIGHT, 1)
                .put(Tag.NUMBER_OF_CONTROL_POINTS, points.size())
                .put(Tag.CONTROL_POINT_SEQUENCE, points);
        RtPlanReader.ACCESSORY_COUNTS.forEach(tag -> beam.put(tag, 0));
        return beam;
    }

    /** Each segment is two points with the same leaves, between which its monitor units are given. */
    private List<DataSet> controlPoints(Field field) {
        List<Segment> segments =
                field.segments().stream().filter(segment -> segment.mu() > 0).toList();
        List<DataSet> points = new ArrayList<>();
        double givenMu = 0;
        for (int index = 0; index < 2 * segments.size(); index++) {
            Segment segment = segments.get(index / 2);
            givenMu += index % 2 * segment.mu();
            DataSet point = new DataSet()
                    .put(Tag.CONTROL_POINT_INDEX, index)
                    .put(Tag.CUMULATIVE_METERSET_WEIGHT, givenMu / field.muPerFraction());
            List<DataSet> positions = new ArrayList<>();
            if (index == 0) {
                putSetup(point, field);
                positions.add(device("ASYMX")
                        .put(
                                Tag.LEAF_JAW_POSITIONS,
                                field.jaws().x1Mm(),
                                field.jaws().x2Mm()));
                positions.add(device("ASYMY")
                        .put(
                                Tag.LEAF_JAW_POSITIONS,
                                field.jaws().y1Mm(),
                                field.jaws().y2Mm()));
            }
            positions.add(device("MLCX")
                    .put(
                            Tag.LEAF_JAW_POSITIONS,
                            DoubleStream.concat(Arrays.stream(segment.leftMm()), Arrays.stream(segment.rightMm()))
                                    .toArray()));
            points.add(point.put(Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE, positions));
        }
        return points;
    }

    private void putSetup(DataSet point, Field field) {
        Beam beam = field.beam();
        Vec3 isocentreMm = treatment.isocentreMm();
        point.put(Tag.NOMINAL_BEAM_ENERGY, field.energy().megavolts())
                .put(Tag.GANTRY_ANGLE, beam.gantryDeg())
                .put(Tag.BEAM_LIMITING_DEVICE_ANGLE, beam.collimatorDeg())
                .put(Tag.PATIENT_SUPPORT_ANGLE, beam.couchDeg())
                .put(Tag.TABLE_TOP_ECCENTRIC_ANGLE, 0)
                .putEmpty(
                        Tag.TABLE_TOP_VERTICAL_POSITION,
                        Tag.TABLE_TOP_LONGITUDINAL_POSITION,
                        Tag.TABLE_TOP_LATERAL_POSITION)
                .put(Tag.ISOCENTER_POSITION, isocentreMm.x(), isocentreMm.y(), isocentreMm.z());
        List.of(
                        Tag.GANTRY_ROTATION_DIRECTION,
                        Tag.BEAM_LIMITING_DEVICE_ROTATION_DIRECTION,
                        Tag.PATIENT_SUPPORT_ROTATION_DIRECTION,
                        Tag.TABLE_TOP_ECCENTRIC_ROTATION_DIRECTION)
                .forEach(tag -> point.put(tag, "NONE"));
    }

    private static DataSet device(String type) {
        return new DataSet().put(Tag.RT_BEAM_LIMITING_DEVICE_TYPE, type);
    }
}
