package org.beamwright.proto.kinds;

import com.google.protobuf.Message;
import java.util.Optional;
import org.beamwright.core.planning.FluenceDraft;
import org.beamwright.core.planning.OptimiseFluence;
import org.beamwright.proto.Payload;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.ValueReader;
import org.beamwright.proto.ValueWriter;
import org.beamwright.proto.v1.FluenceDraftMessage;
import org.beamwright.proto.v1.OptimiseFluenceTask;

/** The step that optimises the ideal fluence, on the wire. */
final class OptimiseFluenceCodec implements TaskCodec<OptimiseFluence, FluenceDraft> {
    @Override
    public String kind() {
        return "optimise-fluence";
    }

    @Override
    public Class<OptimiseFluence> type() {
        return OptimiseFluence.class;
    }

    @Override
    public Message encodeTask(OptimiseFluence task, ValueWriter values) {
        OptimiseFluenceTask.Builder message = OptimiseFluenceTask.newBuilder()
                .setChosen(FinishingMessages.encode(task.chosen(), values))
                .setCorrection(FinishingMessages.put(task.correction(), values))
                .setRough(task.rough());
        task.start().ifPresent(start -> message.setStart(FinishingMessages.put(start, values)));
        return message.build();
    }

    @Override
    public OptimiseFluence decodeTask(Payload payload, ValueReader values) {
        OptimiseFluenceTask task = payload.as(OptimiseFluenceTask.parser());
        return new OptimiseFluence(
                FinishingMessages.decode(task.getChosen(), values),
                FinishingMessages.correction(task.getCorrection(), values),
                task.hasStart() ? Optional.of(FinishingMessages.fluence(task.getStart(), values)) : Optional.empty(),
                task.getRough());
    }

    @Override
    public Message encodeResult(FluenceDraft result) {
        return FinishingMessages.encode(result);
    }

    @Override
    public FluenceDraft decodeResult(Payload payload) {
        return FinishingMessages.decode(payload.as(FluenceDraftMessage.parser()));
    }
}
