package org.beamwright.core.delivery;

import java.util.List;
import org.beamwright.core.Internal;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.machine.Energy;
import org.beamwright.core.machine.Machine;

/**
 * Fields whose leaves move while the beam is on.
 *
 * @param limits only recorded, since they are of segments
 * @param arcs for VMAT; with none, each of the plan's beams is a sliding window
 * @param mostCourseMu about the most monitor units that the whole course may take
 */
@Internal
public record MovingLeaves(Machine machine, Energy energy, SegmentLimits limits, List<Arc> arcs, double mostCourseMu)
        implements Sequencer {
    /** An arc's first sweeps are far from their directions' fluence, and its full dose costs as much as several rounds. */
    private static final Effort ARC_EFFORT = new Effort(8, 60, 4);

    /** A sliding window has three times the variables of segments. */
    private static final Effort SLIDING_EFFORT = new Effort(6, 90, 3);

    public MovingLeaves {
        arcs = List.copyOf(arcs);
    }

    @Override
    public List<Beam> directions(List<Beam> chosen) {
        return trajectories(chosen).stream()
                .flatMap(each -> each.middles(Trajectory::views).stream())
                .toList();
    }

    @Override
    public Technique.Kind kind() {
        return arcs.isEmpty() ? Technique.Kind.SLIDING_WINDOW : Technique.Kind.VMAT;
    }

    @Override
    public Effort effort() {
        return arcs.isEmpty() ? SLIDING_EFFORT : ARC_EFFORT;
    }

    @Override
    public DeliveryDraft fit(
            List<Beam> directions, List<BeamletGrid> grids, List<Integer> fractions, List<List<FluenceMap>> ideal) {
        MovingDraft draft = new MovingDraft(this, trajectories(directions), grids, fractions);
        draft.requireRoom();
        return draft.fitted(ideal);
    }

    @Override
    public DeliveryDraft resume(List<Beam> directions, List<BeamletGrid> grids, Treatment treatment) {
        return new MovingDraft(
                        this,
                        trajectories(directions),
                        grids,
                        treatment.groups().stream()
                                .map(FractionGroup::fractions)
                                .toList())
                .resumed(treatment);
    }

    /** Fits the arcs to one phase's ideal fluence, on its own directions and beamlets, which is enough to compare them with others. */
    public DeliveryDraft sketch(List<BeamletGrid> grids, int fractions, List<FluenceMap> ideal) {
        return new MovingDraft(
                        this,
                        arcs.stream().map(arc -> Trajectory.of(arc).coarsely()).toList(),
                        grids,
                        List.of(fractions))
                .fitted(List.of(ideal));
    }

    private List<Trajectory> trajectories(List<Beam> fixed) {
        return arcs.isEmpty()
                ? fixed.stream().map(Trajectory::of).toList()
                : arcs.stream().map(Trajectory::of).toList();
    }
}
