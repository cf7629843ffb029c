package org.beamwright.proto;

import java.util.List;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.PencilKernel;
import org.beamwright.proto.v1.BeamModelMessage;
import org.beamwright.proto.v1.KernelComponentMessage;
import org.beamwright.proto.v1.ValueRef;

/** A beam model on the wire, where it travels once and tasks refer to it. */
public final class BeamModelMessages {
    private BeamModelMessages() {}

    public static ValueRef put(BeamModel model, ValueWriter values) {
        return values.put(model, BeamModelMessages::encode);
    }

    public static BeamModel get(ValueRef ref, ValueReader values) {
        return values.get(ref, BeamModel.class, payload -> decode(payload.as(BeamModelMessage.parser())));
    }

    private static BeamModelMessage encode(BeamModel model) {
        PencilKernel kernel = model.kernel();
        BeamModelMessage.Builder message = BeamModelMessage.newBuilder()
                .setName(model.name())
                .setDepthStepMm(kernel.depthStepMm())
                .setBlurMm(kernel.blurMm())
                .setRadiusStepMm(kernel.radiusStepMm())
                .addAllOffAxis(Numbers.list(kernel.offAxis()));
        kernel.components()
                .forEach(c -> message.addComponents(KernelComponentMessage.newBuilder()
                        .setElectrons(c.electrons())
                        .addAllGyPerMu(Numbers.list(c.gyPerMu()))
                        .addAllSigmaMm(Numbers.list(c.sigmaMm()))));
        return message.build();
    }

    private static BeamModel decode(BeamModelMessage message) {
        List<PencilKernel.Component> components = message.getComponentsList().stream()
                .map(c -> new PencilKernel.Component(
                        c.getElectrons(), Numbers.doubles(c.getGyPerMuList()), Numbers.doubles(c.getSigmaMmList())))
                .toList();
        return new BeamModel(
                message.getName(),
                new PencilKernel(
                        message.getDepthStepMm(),
                        components,
                        message.getBlurMm(),
                        message.getRadiusStepMm(),
                        Numbers.doubles(message.getOffAxisList())));
    }
}
