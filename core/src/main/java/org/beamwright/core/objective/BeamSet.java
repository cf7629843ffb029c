package org.beamwright.core.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.Parallel;
import org.beamwright.core.constraints.Conflict;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.dose.InfluenceModel;
import org.beamwright.core.dose.PencilBeam;
import org.beamwright.core.dose.Truncation;
import org.beamwright.core.engine.InfluenceEngine;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.fluence.InfluenceMatrix;
import org.beamwright.core.fluence.PhaseTerms;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.goals.Constraint;
import org.beamwright.core.goals.Goals;
import org.beamwright.core.goals.GoalsState;
import org.beamwright.core.sampling.VoxelSample;
import org.beamwright.core.task.Workspace;

/** The fluence problem of some beams on a case. Fluence is in monitor units for the course, phase by phase and beam by beam. */
public final class BeamSet {
    /** An arc's dose is smooth, since no one beamlet is strong, so fewer rows describe it. */
    private static final int ROWS_FOR_ARCS = 6000;

    /** But with few in a large target, the voxels between them decide its coldest and hottest, and no penalty can mend those. */
    private static final int TARGET_ROWS_FOR_ARCS = 20_000;

    private final VoxelSample sample;
    private final Objective objective;
    private final Phases phases;
    private final BeamMatrices beams;
    private final List<BeamletGrid> beamlets;
    private final InfluenceMatrix matrix;

    private record ModelKey(PlanningCase planningCase) {}

    private record ObjectiveKey(SampleKey sample, Phases phases) {}

    private BeamSet(
            SampleKey sampleKey,
            double beamletMm,
            Truncation truncation,
            List<Beam> beams,
            Phases phases,
            Function<BeamMatrices, BeamMatrices.Columns> layout,
            Workspace workspace) {
        VoxelSample rows = sampleKey.sample(workspace);
        sample = rows;
        this.phases = phases;
        objective = workspace.cached(
                new ObjectiveKey(sampleKey, phases),
                Objective.class,
                () -> new Objective(rows, phases),
                Objective::bytes);
        this.beams = new BeamMatrices(
                sampleKey,
                influenceModel(sampleKey.planningCase(), workspace),
                beamletMm,
                truncation,
                beams,
                workspace);
        BeamMatrices.Columns columns = layout.apply(this.beams);
        beamlets = columns.beamlets();
        matrix = objective.smoothness() > 0
                ? columns.influence().above(Smoothness.steps(beamlets))
                : columns.influence();
    }

    public static BeamSet of(PlanningCase planningCase, Resolution resolution, List<Beam> beams, Workspace workspace) {
        return of(planningCase, resolution, beams, Phases.single(planningCase), workspace);
    }

    public static BeamSet of(
            PlanningCase planningCase, Resolution resolution, List<Beam> beams, Phases phases, Workspace workspace) {
        return new BeamSet(
                new SampleKey(planningCase, resolution.voxelsPerStructure(), resolution.voxelsPerStructure()),
                resolution.beamletMm(),
                Truncation.USUAL,
                beams,
                phases,
                BeamMatrices::beside,
                workspace);
    }

    /** Takes the fixed beams that a plan is finished on. */
    @Internal
    public static BeamSet ofChosen(
            PlanningCase planningCase, double beamletMm, List<Beam> beams, Phases phases, Workspace workspace) {
        return new BeamSet(
                new SampleKey(planningCase, 0, 0),
                beamletMm,
                Truncation.USUAL,
                beams,
                phases,
                BeamMatrices::joined,
                workspace);
    }

    /** Takes the directions along arcs that a plan is finished on. Every set of them on a case has the same rows. */
    @Internal
    public static BeamSet ofArcs(
            PlanningCase planningCase, double beamletMm, List<Beam> beams, Phases phases, Workspace workspace) {
        return new BeamSet(
                new SampleKey(planningCase, ROWS_FOR_ARCS, TARGET_ROWS_FOR_ARCS),
                beamletMm,
                Truncation.NARROW,
                beams,
                phases,
                BeamMatrices::joined,
                workspace);
    }

    /** Returns the case's influence model, made once for each worker. */
    @Internal
    public static InfluenceModel influenceModel(PlanningCase planningCase, Workspace workspace) {
        return workspace.cached(
                new ModelKey(planningCase),
                InfluenceModel.class,
                () -> InfluenceEngine.model(planningCase.model(), planningCase.patient()),
                model -> 16L * planningCase.patient().grid().size());
    }

    /** @deprecated The optimiser takes any influence model. Make a {@link PencilBeam} where you need one. */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester") // Callers must not be led to an internal method.
    public static PencilBeam pencilBeam(PlanningCase planningCase, Workspace workspace) {
        return (PencilBeam) influenceModel(planningCase, workspace);
    }

    public List<BeamletGrid> beamlets() {
        return beamlets;
    }

    /** Returns the problem on the truncated matrix alone, which is enough to rank beam sets. */
    public FluenceProblem problem() {
        return problem(objective.first(), List.of());
    }

    /** Returns the problem of terms taken from another of this beam set's problems. */
    public FluenceProblem problem(List<PhaseTerms> terms) {
        return FluenceProblem.phased(matrix, phases.count(), terms);
    }

    /** Returns the problem with the dose that the matrix leaves out at x taken off its thresholds. */
    public FluenceProblem correctedProblem(double[] x, Parallel parallel) {
        List<List<FluenceMap>> fluence = fluence(x);
        List<double[]> missingGy = new ArrayList<>();
        for (int phase = 0; phase < phases.count(); phase++) {
            List<FluenceMap> maps = fluence.get(phase);
            List<float[]> beamsGy =
                    parallel.map(maps.size(), b -> beams.traced(b).dose(maps.get(b)));
            double[] rowsGy = new double[sample.voxels().length];
            beamsGy.forEach(beamGy -> Arrays.setAll(rowsGy, row -> rowsGy[row] + beamGy[row]));
            missingGy.add(missingGy(row -> rowsGy[row], x, phase, parallel));
        }
        return problem(objective.first(), missingGy);
    }

    /** Returns the problem of these terms, corrected by each phase's true dose on the whole grid for the fluence x. */
    public FluenceProblem correctedProblem(Terms terms, double[] x, List<float[]> phasesGy, Parallel parallel) {
        return problem(
                terms,
                IntStream.range(0, phases.count())
                        .mapToObj(phase ->
                                missingGy(row -> phasesGy.get(phase)[sample.voxels()[row]], x, phase, parallel))
                        .toList());
    }

    /** Returns the goals' constraints on this matrix's rows, corrected as a problem's terms are. */
    @Internal
    public List<Constraint> constraints(Goals goals, double[] x, List<float[]> phasesGy, Parallel parallel) {
        List<Constraint> constraints = goals.constraints();
        for (int phase = 0; phase < phases.count() && !constraints.isEmpty(); phase++) {
            float[] doseGy = phasesGy.get(phase);
            double[] missingGy = missingGy(row -> doseGy[sample.voxels()[row]], x, phase, parallel);
            constraints = constraints.stream()
                    .map(constraint -> constraint.lowered(missingGy))
                    .toList();
        }
        return constraints;
    }

    /** Looks for a conflict among the constraints that a function gives at any fluence, beginning at x. */
    @Internal
    public Optional<Conflict> conflict(Function<double[], List<Constraint>> corrected, double[] x, Parallel parallel) {
        // Constraints are on the total dose, so all fluence may as well be the first phase's.
        double[] totalMu = new double[matrix.columns()];
        IntStream.range(0, x.length).forEach(j -> totalMu[j % totalMu.length] += x[j]);
        return Conflict.among(mu -> corrected.apply(Arrays.copyOf(mu, x.length)), matrix, totalMu, parallel);
    }

    /** Returns the written terms, and in an automatic plan those of its first round. */
    public Terms firstTerms() {
        return objective.first();
    }

    /** Returns the terms of the goals' next round. */
    @Internal
    public Terms terms(Goals goals) {
        return objective.terms(goals);
    }

    /** Begins or goes on adapting the penalties to the criteria; empty where all penalties are written. */
    @Internal
    public Optional<Goals> goals(double[] allowancesGy, GoalsState state) {
        return objective.goals(allowancesGy, state);
    }

    /**
     * Begins adapting the penalties to the criteria; empty where all penalties are written.
     *
     * @deprecated {@code Planner} drives these rounds itself.
     */
    @Deprecated
    public Optional<Negotiation> negotiation() {
        return goals(new double[0], GoalsState.FIRST).map(goals -> new Negotiation(objective, goals));
    }

    /** Returns each phase's dose on the whole grid, changed as the row that stands for each voxel changes from one fluence to another. */
    @Internal
    public List<float[]> movedGy(List<float[]> phasesGy, double[] from, double[] to, Parallel parallel) {
        return IntStream.range(0, phases.count())
                .mapToObj(phase -> sample.moved(
                        phasesGy.get(phase),
                        matrix.times(
                                IntStream.range(phase * matrix.columns(), (phase + 1) * matrix.columns())
                                        .mapToDouble(j -> to[j] - from[j])
                                        .toArray(),
                                parallel)))
                .toList();
    }

    /** Lays x out as a map for each phase and beam. */
    public List<List<FluenceMap>> fluence(double[] x) {
        List<List<FluenceMap>> maps = new ArrayList<>();
        int offset = 0;
        for (int phase = 0; phase < phases.count(); phase++) {
            maps.add(new ArrayList<>());
            for (BeamletGrid grid : beamlets) {
                maps.get(phase).add(grid.fluence(x, offset));
                offset += grid.count();
            }
        }
        return maps;
    }

    private double[] missingGy(IntToDoubleFunction trueGyOfRow, double[] x, int phase, Parallel parallel) {
        double[] seenGy =
                matrix.times(Arrays.copyOfRange(x, phase * matrix.columns(), (phase + 1) * matrix.columns()), parallel);
        double[] missingGy = sample.withMeans(trueGyOfRow);
        Arrays.setAll(missingGy, row -> missingGy[row] - seenGy[row]);
        return missingGy;
    }

    private FluenceProblem problem(Terms terms, List<double[]> missingGy) {
        Terms all = terms;
        if (matrix.rows() > sample.rows()) {
            all = terms.extended();
            Smoothness.addTerms(all, sample.rows(), matrix.rows() - sample.rows(), objective.smoothness());
        }
        return problem(all.lowered(missingGy));
    }
}
