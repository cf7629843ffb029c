package org.beamwright.formats.machine;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.machine.BeamMode;
import org.beamwright.core.machine.Collimator;
import org.beamwright.core.machine.Energy;
import org.beamwright.core.machine.LeafLayer;
import org.beamwright.core.machine.Machine;

/** Makes a machine for another system's plan, which gives its leaves' borders and nothing of their dosimetry. */
@Internal
public final class MachineMatcher {
    private static final double SAME_BORDER_MM = 0.05;

    private MachineMatcher() {}

    /** Returns the name of the built-in machine with these leaves. Two layers may come in either order. */
    public static Optional<String> builtInWith(List<double[]> layersEdgesMm) {
        return MachineFile.BUILT_IN.stream()
                .filter(name -> {
                    Collimator collimator = MachineFile.builtIn(name).collimator();
                    return collimator.layers().size() == layersEdgesMm.size()
                            && layersEdgesMm.stream()
                                    .allMatch(edgesMm ->
                                            layerWith(collimator, edgesMm).isPresent());
                })
                .findFirst();
    }

    /**
     * Returns the built-in machine with these leaves, in this order, and these beams. An energy that it lacks has the
     * leakage of its nearest. Leaves that are not {@linkplain #builtInWith built in} are taken as ideal ones with the
     * generic transmission, which the caller should say. No layers stand for a plan of jaws alone.
     */
    public static Machine forLeaves(List<double[]> layersEdgesMm, Map<Energy, BeamModel> beams) {
        Optional<Machine> known = builtInWith(layersEdgesMm).map(MachineFile::builtIn);
        Machine like = known.orElseGet(() -> Machine.generic(Mlc.standard().layer(), BeamModel.builtIn()));
        List<LeafLayer> layers = layersEdgesMm.stream()
                .map(edgesMm -> layerWith(like.collimator(), edgesMm)
                        .orElseGet(() -> new LeafLayer(edgesMm, Mlc.standard().transmission())))
                .toList();
        return new Machine(
                like.name(),
                layers.isEmpty() ? like.collimator() : like.collimator().withLayers(layers),
                like.speeds(),
                like.headroom(),
                beams.keySet().stream()
                        .sorted(Comparator.comparingDouble(Energy::megavolts)
                                .thenComparing(energy -> !energy.flattened()))
                        .map(energy -> {
                            BeamMode nearest = nearest(like, energy);
                            return new BeamMode(
                                    energy,
                                    nearest.muPerMinute(),
                                    Objects.requireNonNull(beams.get(energy)),
                                    nearest.leakage());
                        })
                        .toList());
    }

    private static BeamMode nearest(Machine machine, Energy energy) {
        return Collections.min(
                machine.modes(),
                Comparator.comparingDouble(
                                (BeamMode mode) -> Math.abs(mode.energy().megavolts() - energy.megavolts()))
                        .thenComparing(mode -> mode.energy().flattened() != energy.flattened()));
    }

    /** Returns the collimator's layer with these borders. */
    public static Optional<LeafLayer> layerWith(Collimator collimator, double[] edgesMm) {
        return collimator.layers().stream()
                .filter(layer -> layer.edgesMm().length == edgesMm.length
                        && IntStream.range(0, edgesMm.length)
                                .allMatch(n -> Math.abs(layer.edgesMm()[n] - edgesMm[n]) <= SAME_BORDER_MM))
                .findFirst();
    }
}
