package org.beamwright.proto;

import org.beamwright.core.delivery.ControlPoint;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.FractionGroup;
import org.beamwright.core.delivery.Jaws;
import org.beamwright.core.delivery.Leaves;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.delivery.Segment;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.machine.Energy;
import org.beamwright.core.machine.Machine;
import org.beamwright.proto.v1.ControlPointMessage;
import org.beamwright.proto.v1.FieldMessage;
import org.beamwright.proto.v1.FluenceMapMessage;
import org.beamwright.proto.v1.FractionGroupMessage;
import org.beamwright.proto.v1.LeavesMessage;
import org.beamwright.proto.v1.MlcMessage;
import org.beamwright.proto.v1.SegmentMessage;
import org.beamwright.proto.v1.TreatmentMessage;

/** Converts fluence maps, collimators and deliverable treatments. */
public final class TreatmentMessages {
    private TreatmentMessages() {}

    public static FluenceMapMessage encode(FluenceMap map) {
        return FluenceMapMessage.newBuilder()
                .addAllXEdgesMm(Numbers.list(map.xEdgesMm()))
                .addAllYEdgesMm(Numbers.list(map.yEdgesMm()))
                .addAllMu(Numbers.list(map.mu()))
                .build();
    }

    public static MlcMessage encode(Mlc mlc) {
        return MlcMessage.newBuilder()
                .addAllLeafEdgesMm(Numbers.list(mlc.leafEdgesMm()))
                .setTransmission(mlc.transmission())
                .setMinSegmentAreaMm2(mlc.minSegmentAreaMm2())
                .setMinSegmentMu(mlc.minSegmentMu())
                .setMaxSegments(mlc.maxSegments())
                .build();
    }

    public static TreatmentMessage encode(Treatment treatment) {
        TreatmentMessage.Builder message = TreatmentMessage.newBuilder()
                .setIsocentreMm(GeometryMessages.encode(treatment.isocentreMm()))
                .setMlc(encode(treatment.mlc()))
                .setMachine(MachineMessages.encode(treatment.machine()));
        for (FractionGroup group : treatment.groups()) {
            message.addGroups(FractionGroupMessage.newBuilder()
                    .setFractions(group.fractions())
                    .addAllFields(group.fields().stream()
                            .map(TreatmentMessages::encode)
                            .toList()));
        }
        return message.build();
    }

    private static FieldMessage encode(Field field) {
        Jaws jaws = field.jaws();
        FieldMessage.Builder message = FieldMessage.newBuilder()
                .setBeam(GeometryMessages.encode(field.beam()))
                .setJawX1Mm(jaws.x1Mm())
                .setJawX2Mm(jaws.x2Mm())
                .setJawY1Mm(jaws.y1Mm())
                .setJawY2Mm(jaws.y2Mm());
        if (!field.energy().equals(Energy.FLATTENED_6MV)) {
            message.setEnergy(MachineMessages.encode(field.energy()));
        }
        if (!field.isStepAndShoot()) {
            field.controlPoints().forEach(point -> message.addControlPoints(encode(point)));
            return message.build();
        }
        for (Segment segment : field.segments()) {
            message.addSegments(SegmentMessage.newBuilder()
                    .setMu(segment.mu())
                    .addAllLeftMm(Numbers.list(segment.leftMm()))
                    .addAllRightMm(Numbers.list(segment.rightMm())));
        }
        return message.build();
    }

    private static ControlPointMessage encode(ControlPoint point) {
        Jaws jaws = point.jaws();
        ControlPointMessage.Builder message = ControlPointMessage.newBuilder()
                .setMu(point.mu())
                .setBeam(GeometryMessages.encode(point.beam()))
                .setJawX1Mm(jaws.x1Mm())
                .setJawX2Mm(jaws.x2Mm())
                .setJawY1Mm(jaws.y1Mm())
                .setJawY2Mm(jaws.y2Mm());
        for (Leaves leaves : point.leaves()) {
            message.addLeaves(LeavesMessage.newBuilder()
                    .addAllLeftMm(Numbers.list(leaves.leftMm()))
                    .addAllRightMm(Numbers.list(leaves.rightMm())));
        }
        return message.build();
    }

    public static FluenceMap decode(FluenceMapMessage message) {
        return new FluenceMap(
                Numbers.doubles(message.getXEdgesMmList()),
                Numbers.doubles(message.getYEdgesMmList()),
                Numbers.floats(message.getMuList()));
    }

    public static Mlc decode(MlcMessage message) {
        return new Mlc(
                Numbers.doubles(message.getLeafEdgesMmList()),
                message.getTransmission(),
                message.getMinSegmentAreaMm2(),
                message.getMinSegmentMu(),
                message.getMaxSegments());
    }

    public static Treatment decode(TreatmentMessage message) {
        Mlc mlc = decode(message.getMlc());
        return new Treatment(
                GeometryMessages.decode(message.getIsocentreMm()),
                message.hasMachine()
                        ? MachineMessages.decode(message.getMachine())
                        : Machine.generic(mlc.layer(), BeamModel.builtIn()),
                mlc.limits(),
                message.getGroupsList().stream().map(TreatmentMessages::decode).toList());
    }

    private static FractionGroup decode(FractionGroupMessage message) {
        return new FractionGroup(
                message.getFractions(),
                message.getFieldsList().stream().map(TreatmentMessages::decode).toList());
    }

    private static Field decode(FieldMessage message) {
        Energy energy = message.hasEnergy() ? MachineMessages.decode(message.getEnergy()) : Energy.FLATTENED_6MV;
        if (message.getControlPointsCount() > 0) {
            return new Field(
                    energy,
                    message.getControlPointsList().stream()
                            .map(TreatmentMessages::decode)
                            .toList());
        }
        return Field.stepAndShoot(
                energy,
                GeometryMessages.decode(message.getBeam()),
                new Jaws(message.getJawX1Mm(), message.getJawX2Mm(), message.getJawY1Mm(), message.getJawY2Mm()),
                message.getSegmentsList().stream()
                        .map(TreatmentMessages::decode)
                        .toList());
    }

    private static ControlPoint decode(ControlPointMessage message) {
        return new ControlPoint(
                message.getMu(),
                GeometryMessages.decode(message.getBeam()),
                new Jaws(message.getJawX1Mm(), message.getJawX2Mm(), message.getJawY1Mm(), message.getJawY2Mm()),
                message.getLeavesList().stream()
                        .map(leaves -> new Leaves(
                                Numbers.doubles(leaves.getLeftMmList()), Numbers.doubles(leaves.getRightMmList())))
                        .toList());
    }

    private static Segment decode(SegmentMessage message) {
        return new Segment(
                message.getMu(), Numbers.doubles(message.getLeftMmList()), Numbers.doubles(message.getRightMmList()));
    }
}
