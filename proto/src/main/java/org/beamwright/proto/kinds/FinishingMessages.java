package org.beamwright.proto.kinds;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.planning.ChosenBeams;
import org.beamwright.core.planning.Correction;
import org.beamwright.core.planning.FluenceDraft;
import org.beamwright.core.planning.SegmentDraft;
import org.beamwright.proto.GeometryMessages;
import org.beamwright.proto.Numbers;
import org.beamwright.proto.PlanningCaseMessages;
import org.beamwright.proto.TreatmentMessages;
import org.beamwright.proto.ValueReader;
import org.beamwright.proto.ValueWriter;
import org.beamwright.proto.v1.ChosenBeamsMessage;
import org.beamwright.proto.v1.CorrectionMessage;
import org.beamwright.proto.v1.FluenceDraftMessage;
import org.beamwright.proto.v1.SegmentDraftMessage;
import org.beamwright.proto.v1.ValueRef;

/** Converts what the steps of finishing a plan take and hand on. */
final class FinishingMessages {
    private FinishingMessages() {}

    static ChosenBeamsMessage encode(ChosenBeams chosen, ValueWriter values) {
        return ChosenBeamsMessage.newBuilder()
                .setPlanningCase(PlanningCaseMessages.put(chosen.planningCase(), values))
                .addAllBeams(GeometryMessages.encodeBeams(chosen.beams()))
                .setBeamletMm(chosen.beamletMm())
                .setPhased(chosen.phased())
                .setOfArcs(chosen.ofArcs())
                .build();
    }

    static FluenceDraftMessage encode(FluenceDraft fluence) {
        return FluenceDraftMessage.newBuilder()
                .addAllMu(Numbers.list(fluence.mu()))
                .addAllMaps(fluence.maps().stream()
                        .flatMap(List::stream)
                        .map(TreatmentMessages::encode)
                        .toList())
                .addAllPhasesGy(encodeVolumes(fluence.phasesGy()))
                .setGoals(GoalMessages.encode(fluence.goals()))
                .build();
    }

    static SegmentDraftMessage encode(SegmentDraft segments) {
        return SegmentDraftMessage.newBuilder()
                .setTreatment(TreatmentMessages.encode(segments.treatment()))
                .addAllPhasesGy(encodeVolumes(segments.phasesGy()))
                .setGoals(GoalMessages.encode(segments.goals()))
                .addAllNotes(segments.notes())
                .setScale(segments.scale())
                .build();
    }

    static ChosenBeams decode(ChosenBeamsMessage message, ValueReader values) {
        return new ChosenBeams(
                PlanningCaseMessages.get(message.getPlanningCase(), values),
                GeometryMessages.decodeBeams(message.getBeamsList()),
                message.getBeamletMm(),
                message.getPhased(),
                message.getOfArcs());
    }

    static FluenceDraft decode(FluenceDraftMessage message) {
        List<FluenceMap> maps =
                message.getMapsList().stream().map(TreatmentMessages::decode).toList();
        int phases = message.getPhasesGyCount();
        return new FluenceDraft(
                Numbers.doubles(message.getMuList()),
                IntStream.range(0, phases)
                        .mapToObj(
                                phase -> maps.subList(phase * maps.size() / phases, (phase + 1) * maps.size() / phases))
                        .toList(),
                decodeVolumes(message.getPhasesGyList()),
                GoalMessages.decode(message.getGoals()));
    }

    static SegmentDraft decode(SegmentDraftMessage message) {
        return new SegmentDraft(
                TreatmentMessages.decode(message.getTreatment()),
                decodeVolumes(message.getPhasesGyList()),
                GoalMessages.decode(message.getGoals()),
                List.copyOf(message.getNotesList()),
                message.getScale());
    }

    static ValueRef put(Correction correction, ValueWriter values) {
        return values.put(
                correction,
                value -> CorrectionMessage.newBuilder()
                        .addAllPhasesGy(encodeVolumes(value.phasesGy()))
                        .addAllAllowancesGy(Numbers.list(value.allowancesGy()))
                        .build());
    }

    static ValueRef put(FluenceDraft fluence, ValueWriter values) {
        return values.put(fluence, FinishingMessages::encode);
    }

    static ValueRef put(SegmentDraft segments, ValueWriter values) {
        return values.put(segments, FinishingMessages::encode);
    }

    static SegmentDraft segments(ValueRef ref, ValueReader values) {
        return values.get(ref, SegmentDraft.class, payload -> decode(payload.as(SegmentDraftMessage.parser())));
    }

    static Correction correction(ValueRef ref, ValueReader values) {
        return values.get(ref, Correction.class, payload -> {
            CorrectionMessage message = payload.as(CorrectionMessage.parser());
            return new Correction(
                    decodeVolumes(message.getPhasesGyList()), Numbers.doubles(message.getAllowancesGyList()));
        });
    }

    static FluenceDraft fluence(ValueRef ref, ValueReader values) {
        return values.get(ref, FluenceDraft.class, payload -> decode(payload.as(FluenceDraftMessage.parser())));
    }

    private static List<ByteString> encodeVolumes(List<float[]> volumes) {
        return volumes.stream().map(Numbers::bytes).toList();
    }

    private static List<float[]> decodeVolumes(List<ByteString> volumes) {
        return volumes.stream().map(Numbers::floats).toList();
    }
}
