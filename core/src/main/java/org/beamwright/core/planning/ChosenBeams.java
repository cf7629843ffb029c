package org.beamwright.core.planning;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.Internal;
import org.beamwright.core.delivery.Sequencer;
import org.beamwright.core.delivery.Technique;
import org.beamwright.core.dose.DoseLattice;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.engine.DoseEngine;
import org.beamwright.core.engine.InfluenceEngine;
import org.beamwright.core.engine.PencilEngine;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.montecarlo.Exposure;
import org.beamwright.core.objective.BeamSet;
import org.beamwright.core.objective.Phases;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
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

    /** An arc's dose is smooth, since no one beamlet is strong, so fewer rows describe it. Every step must have the same rows. */
    private static final int ROWS_FOR_ARCS = 6000;

    private record EngineKey(PlanningCase planningCase, List<Beam> beams) {}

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
        return BeamSet.of(
                planningCase, new Resolution(beamletMm, ofArcs ? ROWS_FOR_ARCS : 0), beams, phases(), workspace);
    }

    /** Returns the influence model's dose on every voxel. A worker that took the step before has it ready. */
    DoseEngine modelEngine(Workspace workspace) {
        if (areMany()) {
            return PencilEngine.within(workspace, planningCase.patient(), planningCase.model());
        }
        return workspace.cached(
                new EngineKey(planningCase, beams),
                InfluenceEngine.class,
                () -> new InfluenceEngine(
                        BeamSet.influenceModel(planningCase, workspace),
                        planningCase.patient().grid(),
                        Optional.of(DoseLattice.of(
                                planningCase.patient(),
                                DoseLattice.decisive(planningCase.protocol().structures()))),
                        beams.stream().map(planningCase::frame).toList(),
                        workspace.parallel()),
                InfluenceEngine::bytes);
    }

    /** Takes one phase's map for each beam. */
    Stream<Exposure> exposures(List<FluenceMap> maps) {
        return IntStream.range(0, beams.size())
                .mapToObj(b -> new Exposure(planningCase.frame(beams.get(b)), maps.get(b)));
    }
}
