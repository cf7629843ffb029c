package org.beamwright.core.planning;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.Internal;
import org.beamwright.core.delivery.Sequencer;
import org.beamwright.core.delivery.Technique;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.dose.DoseLattice;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.engine.DoseEngine;
import org.beamwright.core.engine.InfluenceEngine;
import org.beamwright.core.engine.PencilEngine;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.montecarlo.Exposure;
import org.beamwright.core.objective.BeamSet;
import org.beamwright.core.objective.Phases;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.task.Workspace;

/**
 * What every step of finishing a plan works on.
 *
 * @param phased whether each prescription level gets its own fluence
 * @param ofArcs whether the beams are directions along arcs
 */
@Internal
public record ChosenBeams(
        PlanningCase planningCase, List<Beam> beams, double beamletMm, boolean phased, boolean ofArcs) {
    /** With more directions than this, keeping each traced through the whole patient would take too much memory. */
    private static final int MOST_KEPT = 16;

    /** This far outside every beam's beamlets, the penumbra has ended even in lung. */
    private static final double ONLY_SCATTER_MM = 20;

    private record EngineKey(PlanningCase planningCase, List<Beam> beams, double beamletMm) {}

    private record LatticeKey(PlanningCase planningCase) {}

    static ChosenBeams of(PlanningCase planningCase, List<Beam> beams, PlanSettings settings) {
        return new ChosenBeams(
                planningCase,
                beams,
                settings.beamletMm(),
                settings.phases(),
                settings.technique().kind() == Technique.Kind.VMAT);
    }

    /** Returns the same plan on the directions that a technique optimises its fields on. */
    ChosenBeams directedBy(Sequencer sequencer) {
        return new ChosenBeams(planningCase, sequencer.directions(beams), beamletMm, phased, ofArcs);
    }

    /** True if a full dose is too dear for every round. */
    boolean areMany() {
        return ofArcs || beams.size() > MOST_KEPT;
    }

    Phases phases() {
        return phased ? Phases.byPrescription(planningCase.protocol()) : Phases.single(planningCase);
    }

    BeamSet beamSet(Workspace workspace) {
        return ofArcs
                ? BeamSet.ofArcs(planningCase, beamletMm, beams, phases(), workspace)
                : BeamSet.ofChosen(planningCase, beamletMm, beams, phases(), workspace);
    }

    /** Returns the influence model's dose on every voxel. A worker that took the step before has it ready. */
    DoseEngine modelEngine(Workspace workspace) {
        if (areMany()) {
            return PencilEngine.within(workspace, planningCase.patient(), planningCase.model());
        }
        return workspace.cached(
                new EngineKey(planningCase, beams, beamletMm),
                InfluenceEngine.class,
                () -> traced(workspace),
                InfluenceEngine::bytes);
    }

    /** Returns the same for a dose that Monte Carlo corrects, where that of arcs may be rough. */
    DoseEngine correctedEngine(Workspace workspace) {
        if (!ofArcs) {
            return modelEngine(workspace);
        }
        DoseLattice lattice = workspace.cached(
                new LatticeKey(planningCase),
                DoseLattice.class,
                () -> DoseLattice.rough(
                        planningCase.patient(),
                        DoseLattice.decisive(planningCase.protocol().structures())),
                made -> 4L * planningCase.patient().grid().size());
        return PencilEngine.roughlyWithin(workspace, planningCase.patient(), planningCase.model(), lattice);
    }

    private InfluenceEngine traced(Workspace workspace) {
        List<BeamFrame> frames = beams.stream().map(planningCase::frame).toList();
        List<BeamletGrid> grids = beamSet(workspace).beamlets();
        DoseLattice lattice = DoseLattice.of(
                planningCase.patient(),
                DoseLattice.decisive(planningCase.protocol().structures()),
                pointMm -> IntStream.range(0, frames.size())
                        .allMatch(b -> grids.get(b).misses(frames.get(b).project(pointMm), ONLY_SCATTER_MM)));
        return new InfluenceEngine(
                BeamSet.influenceModel(planningCase, workspace),
                planningCase.patient().grid(),
                Optional.of(lattice),
                frames,
                workspace.parallel());
    }

    /** Takes one phase's map for each beam. */
    Stream<Exposure> exposures(List<FluenceMap> maps) {
        return IntStream.range(0, beams.size())
                .mapToObj(b -> new Exposure(planningCase.frame(beams.get(b)), maps.get(b)));
    }
}
