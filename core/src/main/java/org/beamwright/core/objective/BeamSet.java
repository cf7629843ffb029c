package org.beamwright.core.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.Parallel;
import org.beamwright.core.constraints.Conflict;
import org.beamwright.core.dose.BeamInfluence;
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
import org.beamwright.core.geometry.BeamFrame;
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
    private final List<BeamMatrix> beams;
    private final InfluenceMatrix matrix;

    /** Gives each beam's full kernel at the rows, which a search never needs. */
    private final IntFunction<BeamInfluence> traced;

    private record ModelKey(PlanningCase planningCase) {}

    private record SampleKey(PlanningCase planningCase, int voxelsPerStructure, int voxelsPerTarget) {}

    private record ObjectiveKey(SampleKey sample, Phases phases) {}

    private record BeamKey(SampleKey sample, double beamletMm, Truncation truncation, Beam beam) {}

    private record TraceKey(SampleKey sample, Beam beam) {}

    private BeamSet(
            VoxelSample sample,
            Objective objective,
            Phases phases,
            List<BeamMatrix> beams,
            IntFunction<BeamInfluence> traced) {
        this.traced = traced;
        this.sample = sample;
        this.objective = objective;
        this.phases = phases;
        this.beams = beams;
        InfluenceMatrix dose =
                InfluenceMatrix.beside(beams.stream().map(BeamMatrix::influence).toList());
        matrix = objective.smoothness() > 0 ? dose.above(Smoothness.steps(beamlets())) : dose;
    }

    public static BeamSet of(PlanningCase planningCase, Resolution resolution, List<Beam> beams, Workspace workspace) {
        return of(planningCase, resolution, beams, Phases.single(planningCase), workspace);
    }

    public static BeamSet of(
            PlanningCase planningCase, Resolution resolution, List<Beam> beams, Phases phases, Workspace workspace) {
        return of(
                new SampleKey(planningCase, resolution.voxelsPerStructure(), resolution.voxelsPerStructure()),
                resolution.beamletMm(),
                Truncation.USUAL,
                beams,
                phases,
                workspace);
    }

    /** Takes directions along arcs. Every set of them on a case has the same rows. */
    @Internal
    public static BeamSet ofArcs(
            PlanningCase planningCase, double beamletMm, List<Beam> beams, Phases phases, Workspace workspace) {
        return of(
                new SampleKey(planningCase, ROWS_FOR_ARCS, TARGET_ROWS_FOR_ARCS),
                beamletMm,
                Truncation.NARROW,
                beams,
                phases,
                workspace);
    }

    private static BeamSet of(
            SampleKey sampleKey,
            double beamletMm,
            Truncation truncation,
            List<Beam> beams,
            Phases phases,
            Workspace workspace) {
        PlanningCase planningCase = sampleKey.planningCase();
        VoxelSample sample = workspace.cached(
                sampleKey,
                VoxelSample.class,
                () -> new VoxelSample(
                        planningCase.anatomy(workspace), sampleKey.voxelsPerStructure(), sampleKey.voxelsPerTarget()),
                VoxelSample::bytes);
        Objective objective = workspace.cached(
                new ObjectiveKey(sampleKey, phases),
                Objective.class,
                () -> new Objective(sample, phases),
                Objective::bytes);
        InfluenceModel model = influenceModel(planningCase, workspace);
        IntFunction<BeamInfluence> traced = b -> workspace.cached(
                new TraceKey(sampleKey, beams.get(b)),
                BeamInfluence.class,
                () -> model.trace(planningCase.frame(beams.get(b)), sample.voxels()),
                BeamInfluence::bytes);
        IntFunction<BeamMatrix> computed = b -> {
            BeamFrame frame = planningCase.frame(beams.get(b));
            // A final plan needs the full kernel too, and so need not trace its beams a second time.
            return BeamMatrix.compute(
                    sample,
                    frame,
                    beamletMm,
                    beamlets -> sampleKey.voxelsPerStructure() == 0
                            ? traced.apply(b).influence(beamlets, truncation)
                            : model.influence(frame, sample.voxels(), beamlets, truncation));
        };
        List<BeamMatrix> matrices = workspace
                .parallel()
                .map(
                        beams.size(),
                        b -> workspace.cached(
                                new BeamKey(sampleKey, beamletMm, truncation, beams.get(b)),
                                BeamMatrix.class,
                                () -> computed.apply(b),
                                BeamMatrix::bytes));
        return new BeamSet(sample, objective, phases, matrices, traced);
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
        return beams.stream().map(BeamMatrix::beamlets).toList();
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
                    parallel.map(beams.size(), b -> traced.apply(b).dose(maps.get(b)));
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
            for (BeamMatrix beam : beams) {
                maps.get(phase).add(beam.beamlets().fluence(x, offset));
                offset += beam.beamlets().count();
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
            all = terms.copy();
            Smoothness.addTerms(all, sample.rows(), matrix.rows() - sample.rows(), objective.smoothness());
        }
        return problem(all.lowered(missingGy));
    }
}
