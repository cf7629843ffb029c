package org.beamwright.proto.kinds;

import com.google.protobuf.Message;
import org.beamwright.core.planning.SegmentDraft;
import org.beamwright.core.planning.SettleSegments;
import org.beamwright.proto.Payload;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.ValueReader;
import org.beamwright.proto.ValueWriter;
import org.beamwright.proto.v1.SegmentDraftMessage;
import org.beamwright.proto.v1.SettleSegmentsTask;

/** The step that adjusts a treatment to a correction, on the wire. */
final class SettleSegmentsCodec implements TaskCodec<SettleSegments, SegmentDraft> {
    @Override
    public String kind() {
        return "settle-segments";
    }

    @Override
    public Class<SettleSegments> type() {
        return SettleSegments.class;
    }

    @Override
    public Message encodeTask(SettleSegments task, ValueWriter values) {
        return SettleSegmentsTask.newBuilder()
                .setChosen(FinishingMessages.encode(task.chosen(), values))
                .setSequencer(SequencerMessages.encode(task.sequencer()))
                .setCorrection(FinishingMessages.put(task.correction(), values))
                .setSegments(FinishingMessages.put(task.before(), values))
                .build();
    }

    @Override
    public SettleSegments decodeTask(Payload payload, ValueReader values) {
        SettleSegmentsTask task = payload.as(SettleSegmentsTask.parser());
        return new SettleSegments(
                FinishingMessages.decode(task.getChosen(), values),
                SequencerMessages.decode(task.getSequencer()),
                FinishingMessages.correction(task.getCorrection(), values),
                FinishingMessages.segments(task.getSegments(), values));
    }

    @Override
    public Message encodeResult(SegmentDraft result) {
        return FinishingMessages.encode(result);
    }

    @Override
    public SegmentDraft decodeResult(Payload payload) {
        return FinishingMessages.decode(payload.as(SegmentDraftMessage.parser()));
    }
}
