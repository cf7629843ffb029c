package org.beamwright.proto;

import org.beamwright.core.Internal;
import org.beamwright.core.machine.BeamMode;
import org.beamwright.core.machine.Collimator;
import org.beamwright.core.machine.Energy;
import org.beamwright.core.machine.LeafLayer;
import org.beamwright.core.machine.Machine;
import org.beamwright.core.machine.Speeds;
import org.beamwright.proto.v1.BeamModeMessage;
import org.beamwright.proto.v1.EnergyMessage;
import org.beamwright.proto.v1.LeafLayerMessage;
import org.beamwright.proto.v1.MachineMessage;

/** Converts machines. */
@Internal
public final class MachineMessages {
    private MachineMessages() {}

    public static MachineMessage encode(Machine machine) {
        MachineMessage.Builder message = MachineMessage.newBuilder()
                .setName(machine.name())
                .setLeastGapMm(machine.collimator().leastGapMm())
                .setGantryDegPerSecond(machine.speeds().gantryDegPerSecond())
                .setLeafMmPerSecond(machine.speeds().leafMmPerSecond());
        for (LeafLayer layer : machine.collimator().layers()) {
            message.addLayers(LeafLayerMessage.newBuilder()
                    .addAllEdgesMm(Numbers.list(layer.edgesMm()))
                    .setTransmission(layer.transmission()));
        }
        for (BeamMode mode : machine.modes()) {
            message.addModes(BeamModeMessage.newBuilder()
                    .setEnergy(encode(mode.energy()))
                    .setMuPerMinute(mode.muPerMinute())
                    .setModel(BeamModelMessages.encodeModel(mode.model())));
        }
        return message.build();
    }

    public static EnergyMessage encode(Energy energy) {
        return EnergyMessage.newBuilder()
                .setMegavolts(energy.megavolts())
                .setFlattened(energy.flattened())
                .build();
    }

    public static Machine decode(MachineMessage message) {
        return new Machine(
                message.getName(),
                new Collimator(
                        message.getLayersList().stream()
                                .map(layer ->
                                        new LeafLayer(Numbers.doubles(layer.getEdgesMmList()), layer.getTransmission()))
                                .toList(),
                        message.getLeastGapMm()),
                new Speeds(message.getGantryDegPerSecond(), message.getLeafMmPerSecond()),
                message.getModesList().stream()
                        .map(mode -> new BeamMode(
                                decode(mode.getEnergy()),
                                mode.getMuPerMinute(),
                                BeamModelMessages.decodeModel(mode.getModel())))
                        .toList());
    }

    public static Energy decode(EnergyMessage message) {
        return new Energy(message.getMegavolts(), message.getFlattened());
    }
}
