package org.beamwright.proto.kinds;

import com.google.protobuf.Message;
import java.util.List;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.search.Value;
import org.beamwright.core.selection.BeamFluence;
import org.beamwright.core.selection.EvaluateBeams;
import org.beamwright.proto.GeometryMessages;
import org.beamwright.proto.Payload;
import org.beamwright.proto.PlanningCaseMessages;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.TreatmentMessages;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.ValueReader;
import org.beamwright.proto.ValueWriter;
import org.beamwright.proto.v1.BeamFluenceMessage;
import org.beamwright.proto.v1.EvaluateBeamsResult;
import org.beamwright.proto.v1.EvaluateBeamsTask;

/** A beam set to evaluate, and its value, on the wire. */
final class EvaluateBeamsCodec implements TaskCodec<EvaluateBeams, EvaluateBeams.Result> {
    @Override
    public String kind() {
        return "evaluate-beams";
    }

    @Override
    public Class<EvaluateBeams> type() {
        return EvaluateBeams.class;
    }

    @Override
    public Message encodeTask(EvaluateBeams task, ValueWriter values) {
        return EvaluateBeamsTask.newBuilder()
                .setPlanningCase(PlanningCaseMessages.put(task.planningCase(), values))
                .addAllBeams(GeometryMessages.encodeBeams(task.beams()))
                .setBeamletMm(task.resolution().beamletMm())
                .setVoxelsPerStructure(task.resolution().voxelsPerStructure())
                .setEffort(
                        switch (task.effort()) {
                            case ESTIMATE -> EvaluateBeamsTask.Effort.EFFORT_ESTIMATE;
                            case PROOF -> EvaluateBeamsTask.Effort.EFFORT_PROOF;
                            case FULL_KERNEL -> EvaluateBeamsTask.Effort.EFFORT_FULL_KERNEL;
                        })
                .addAllStart(encode(task.start()))
                .setToBeat(task.toBeat())
                .build();
    }

    @Override
    public EvaluateBeams decodeTask(Payload payload, ValueReader values) {
        EvaluateBeamsTask task = payload.as(EvaluateBeamsTask.parser());
        EvaluateBeams.Effort effort = switch (task.getEffort()) {
            case EFFORT_ESTIMATE -> EvaluateBeams.Effort.ESTIMATE;
            case EFFORT_PROOF -> EvaluateBeams.Effort.PROOF;
            case EFFORT_FULL_KERNEL -> EvaluateBeams.Effort.FULL_KERNEL;
            case EFFORT_UNSPECIFIED, UNRECOGNIZED ->
                throw new UnreadableMessageException(
                        "a beam set's effort " + task.getEffortValue() + " is unknown to this version");
        };
        return new EvaluateBeams(
                PlanningCaseMessages.get(task.getPlanningCase(), values),
                new Resolution(task.getBeamletMm(), task.getVoxelsPerStructure()),
                GeometryMessages.decodeBeams(task.getBeamsList()),
                effort,
                decode(task.getStartList()),
                task.getToBeat());
    }

    @Override
    public Message encodeResult(EvaluateBeams.Result result) {
        return EvaluateBeamsResult.newBuilder()
                .setObjective(result.value().objective())
                .setLowerBound(result.value().lowerBound())
                .addAllFluence(encode(result.fluence()))
                .build();
    }

    @Override
    public EvaluateBeams.Result decodeResult(Payload payload) {
        EvaluateBeamsResult result = payload.as(EvaluateBeamsResult.parser());
        return new EvaluateBeams.Result(
                new Value(result.getObjective(), result.getLowerBound()), decode(result.getFluenceList()));
    }

    private static List<BeamFluenceMessage> encode(List<BeamFluence> fluence) {
        return fluence.stream()
                .map(each -> BeamFluenceMessage.newBuilder()
                        .setBeam(GeometryMessages.encode(each.beam()))
                        .setMap(TreatmentMessages.encode(each.map()))
                        .build())
                .toList();
    }

    private static List<BeamFluence> decode(List<BeamFluenceMessage> messages) {
        return messages.stream()
                .map(each -> new BeamFluence(
                        GeometryMessages.decode(each.getBeam()), TreatmentMessages.decode(each.getMap())))
                .toList();
    }
}
