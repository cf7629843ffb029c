package org.beamwright.proto.kinds;

import com.google.protobuf.Message;
import org.beamwright.core.fit.DepthDoseFit;
import org.beamwright.proto.BeamModelMessages;
import org.beamwright.proto.Numbers;
import org.beamwright.proto.Payload;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.ValueReader;
import org.beamwright.proto.ValueWriter;
import org.beamwright.proto.v1.DepthDoseFitMessage;
import org.beamwright.proto.v1.FittedDepthDoseMessage;

/** The fit of a depth dose on the wire. */
final class DepthDoseFitCodec implements TaskCodec<DepthDoseFit, DepthDoseFit.Result> {
    @Override
    public String kind() {
        return "fit-depth-dose";
    }

    @Override
    public Class<DepthDoseFit> type() {
        return DepthDoseFit.class;
    }

    @Override
    public Message encodeTask(DepthDoseFit fit, ValueWriter values) {
        return DepthDoseFitMessage.newBuilder()
                .addAllBatches(BeamModelMessages.encodeRows(fit.batches()))
                .build();
    }

    @Override
    public DepthDoseFit decodeTask(Payload payload, ValueReader values) {
        return new DepthDoseFit(BeamModelMessages.decodeRows(
                payload.as(DepthDoseFitMessage.parser()).getBatchesList()));
    }

    @Override
    public Message encodeResult(DepthDoseFit.Result fit) {
        return FittedDepthDoseMessage.newBuilder()
                .setDegree(fit.degree())
                .addAllDose(Numbers.list(fit.dose()))
                .setVariation(fit.variation())
                .build();
    }

    @Override
    public DepthDoseFit.Result decodeResult(Payload payload) {
        FittedDepthDoseMessage fit = payload.as(FittedDepthDoseMessage.parser());
        return new DepthDoseFit.Result(fit.getDegree(), Numbers.doubles(fit.getDoseList()), fit.getVariation());
    }
}
