package org.beamwright.core.delivery;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.machine.BuiltInBeams;
import org.beamwright.core.machine.Energy;
import org.beamwright.core.machine.Machine;

/** Fixed beams, each a series of segments in which nothing moves. */
@Internal
public record StepAndShoot(Machine machine, Energy energy, SegmentLimits limits) implements Sequencer {
    /** Sequences for the generic machine with these leaves. */
    public static StepAndShoot of(Mlc mlc, BeamModel model) {
        return new StepAndShoot(Machine.generic(mlc.layer(), model), BuiltInBeams.energyOf(model), mlc.limits());
    }

    @Override
    public DeliveryDraft fit(
            List<Beam> beams, List<BeamletGrid> grids, List<Integer> fractions, List<List<FluenceMap>> ideal) {
        return fit(
                beams,
                grids,
                fractions,
                ideal.stream()
                        .flatMapToDouble(maps -> IntStream.range(0, maps.size())
                                .boxed()
                                .flatMapToDouble(b -> Arrays.stream(grids.get(b).cells())
                                        .mapToDouble(cell -> maps.get(b).mu()[cell])))
                        .toArray());
    }

    /** Takes the beamlets' monitor units, phase by phase and beam by beam. */
    DeliveryDraft fit(List<Beam> beams, List<BeamletGrid> grids, List<Integer> fractions, double[] idealMu) {
        return new Segmentation(this, beams, grids, fractions, (draft, phase) -> draft.fit(idealMu));
    }

    @Override
    public DeliveryDraft resume(List<Beam> beams, List<BeamletGrid> grids, Treatment treatment) {
        List<FractionGroup> groups = treatment.groups();
        return new Segmentation(
                this,
                beams,
                grids,
                groups.stream().map(FractionGroup::fractions).toList(),
                (draft, phase) -> draft.resume(groups.get(phase).fields()));
    }

    @Override
    public Technique.Kind kind() {
        return Technique.Kind.STEP_AND_SHOOT;
    }
}
