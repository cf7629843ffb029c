package org.beamwright.proto.kinds;

import com.google.protobuf.Message;
import org.beamwright.core.planning.ProveFluence;
import org.beamwright.proto.Payload;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.ValueReader;
import org.beamwright.proto.ValueWriter;
import org.beamwright.proto.v1.ProveFluenceResult;
import org.beamwright.proto.v1.ProveFluenceTask;

/** The step that proves the ideal fluence, on the wire. */
final class ProveFluenceCodec implements TaskCodec<ProveFluence, ProveFluence.Result> {
    @Override
    public String kind() {
        return "prove-fluence";
    }

    @Override
    public Class<ProveFluence> type() {
        return ProveFluence.class;
    }

    @Override
    public Message encodeTask(ProveFluence task, ValueWriter values) {
        return ProveFluenceTask.newBuilder()
                .setChosen(FinishingMessages.encode(task.chosen(), values))
                .setCorrection(FinishingMessages.put(task.correction(), values))
                .setSettled(FinishingMessages.put(task.settled(), values))
                .build();
    }

    @Override
    public ProveFluence decodeTask(Payload payload, ValueReader values) {
        ProveFluenceTask task = payload.as(ProveFluenceTask.parser());
        return new ProveFluence(
                FinishingMessages.decode(task.getChosen(), values),
                FinishingMessages.correction(task.getCorrection(), values),
                FinishingMessages.fluence(task.getSettled(), values));
    }

    @Override
    public Message encodeResult(ProveFluence.Result result) {
        return ProveFluenceResult.newBuilder()
                .setFluence(FinishingMessages.encode(result.fluence()))
                .setCertificate(ProofMessages.encode(result.certificate()))
                .addAllTerms(result.terms().stream().map(ProofMessages::encode).toList())
                .setLimits(ProofMessages.encode(result.limits()))
                .build();
    }

    @Override
    public ProveFluence.Result decodeResult(Payload payload) {
        ProveFluenceResult result = payload.as(ProveFluenceResult.parser());
        return new ProveFluence.Result(
                FinishingMessages.decode(result.getFluence()),
                ProofMessages.decode(result.getCertificate()),
                result.getTermsList().stream().map(ProofMessages::decode).toList(),
                ProofMessages.decode(result.getLimits()));
    }
}
