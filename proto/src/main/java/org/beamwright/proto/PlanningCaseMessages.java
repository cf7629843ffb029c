package org.beamwright.proto;

import org.beamwright.core.objective.PlanningCase;
import org.beamwright.proto.v1.PlanningCaseMessage;
import org.beamwright.proto.v1.ValueRef;

/** A planning case on the wire, where it travels once and tasks refer to it. */
public final class PlanningCaseMessages {
    private PlanningCaseMessages() {}

    public static ValueRef put(PlanningCase planningCase, ValueWriter values) {
        return values.put(
                planningCase,
                c -> PlanningCaseMessage.newBuilder()
                        .setPatient(PatientMessages.put(c.patient(), values))
                        .setProtocol(ProtocolMessages.encode(c.protocol()))
                        .setBeamModel(BeamModelMessages.put(c.model(), values))
                        .setIsocentreMm(GeometryMessages.encode(c.isocentreMm()))
                        .build());
    }

    public static PlanningCase get(ValueRef ref, ValueReader values) {
        return values.get(ref, PlanningCase.class, payload -> {
            PlanningCaseMessage message = payload.as(PlanningCaseMessage.parser());
            return new PlanningCase(
                    PatientMessages.get(message.getPatient(), values),
                    ProtocolMessages.decode(message.getProtocol()),
                    BeamModelMessages.get(message.getBeamModel(), values),
                    GeometryMessages.decode(message.getIsocentreMm()));
        });
    }
}
