package org.beamwright.core.planning;

import java.util.List;
import java.util.Optional;
import org.beamwright.core.InputException;
import org.beamwright.core.Parallel;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.engine.DoseEngine;
import org.beamwright.core.engine.DoseEstimate;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.fluence.RowLimits;
import org.beamwright.core.goals.Constraint;
import org.beamwright.core.goals.Goals;
import org.beamwright.core.goals.GoalsState;
import org.beamwright.core.goals.Misses;
import org.beamwright.core.objective.BeamSet;
import org.beamwright.core.task.Workspace;

/**
 * What the rounds of one step share. After each round the influence model's full dose is computed on every voxel. With the
 * correction added, it mends the truncated matrix and, in an automatic plan, adapts the penalties to the criteria.
 */
final class Rounds {
    final ChosenBeams chosen;
    final BeamSet beamSet;
    final Parallel parallel;

    private final DoseEngine engine;
    private final Correction correction;
    private final Optional<Goals> goals;

    Rounds(ChosenBeams chosen, Correction correction, GoalsState state, Workspace workspace) {
        this.chosen = chosen;
        this.correction = correction;
        beamSet = chosen.beamSet(workspace);
        engine = correction.phasesGy().isEmpty() ? chosen.modelEngine(workspace) : chosen.correctedEngine(workspace);
        parallel = workspace.parallel();
        goals = beamSet.goals(correction.allowancesGy(), state);
    }

    /** Returns the influence model's dose of each phase, as every dose that passes in or out of this class is. */
    List<float[]> doseGy(double[] x) {
        return beamSet.fluence(x).stream()
                .map(maps -> engine.dose(chosen.exposures(maps)).doseGy())
                .toList();
    }

    List<float[]> doseGy(Treatment treatment) {
        return DoseEstimate.dosesGy(
                engine.phases(treatment, chosen.planningCase().patient().position()));
    }

    /** Returns the doses at x as the matrix foresees them from those at another fluence, which is far quicker than computing them. */
    List<float[]> estimatedGy(double[] x, double[] known, List<float[]> knownGy) {
        return beamSet.movedGy(knownGy, known, x, parallel);
    }

    FluenceDraft draft(double[] x, List<float[]> phasesGy) {
        return new FluenceDraft(x, beamSet.fluence(x), phasesGy, state());
    }

    Schedule schedule(List<float[]> phasesGy) {
        return Schedule.of(chosen.planningCase(), chosen.phases(), correction.applyTo(phasesGy));
    }

    /** Returns the next round's problem, which is exact at the fluence x whose doses are given. */
    FluenceProblem problem(double[] x, List<float[]> phasesGy) {
        return beamSet.correctedProblem(
                goals.map(beamSet::terms).orElseGet(beamSet::firstTerms), x, correction.applyTo(phasesGy), parallel);
    }

    /** Returns the constraints on a maximum, a minimum or a mean, for the problem at that fluence. */
    RowLimits limits(double[] x, List<float[]> phasesGy) {
        return Constraint.limits(constraints(x, phasesGy));
    }

    /** Refuses constraints that these beams cannot keep together. */
    void requireNoConflict(double[] x) {
        if (chosen.planningCase().protocol().hasConstraints()) {
            beamSet.conflict(mu -> constraints(mu, doseGy(mu)), x, parallel).ifPresent(conflict -> {
                throw new InputException(conflict.text());
            });
        }
    }

    private List<Constraint> constraints(double[] x, List<float[]> phasesGy) {
        return goals.map(all -> beamSet.constraints(all, x, correction.applyTo(phasesGy), parallel))
                .orElse(List.of());
    }

    boolean hasGoals() {
        return goals.isPresent();
    }

    void beginSegments(List<float[]> idealGy) {
        goals.ifPresent(all -> all.beginSegments(totalGy(idealGy)));
    }

    void adapt(List<float[]> phasesGy) {
        goals.ifPresent(all -> all.adapt(totalGy(phasesGy)));
    }

    void retryNearMisses() {
        goals.ifPresent(Goals::retryNearMisses);
    }

    long concededCriteria() {
        return goals.map(Goals::concededCriteria).orElse(0L);
    }

    boolean isSettled() {
        return goals.map(Goals::isSettled).orElse(true);
    }

    Misses misses() {
        return goals.map(Goals::misses).orElse(Misses.NONE);
    }

    GoalsState state() {
        return goals.map(Goals::state).orElse(GoalsState.FIRST);
    }

    private float[] totalGy(List<float[]> phasesGy) {
        return DoseEstimate.sum(correction.applyTo(phasesGy));
    }
}
