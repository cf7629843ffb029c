package org.beamwright.core.selection;

import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.fluence.FluenceSolver;
import org.beamwright.core.fluence.Solution;
import org.beamwright.core.fluence.SolverSettings;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.BeamSet;
import org.beamwright.core.objective.IdealFluence;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.search.ExactSearch;
import org.beamwright.core.search.Value;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Finds the least objective that a beam set can reach.
 *
 * @param start the fluence of a similar set, or none
 * @param toBeat the best objective known; a proof ends early for a set that is clearly worse. Infinite if none is known
 */
public record EvaluateBeams(
        PlanningCase planningCase,
        Resolution resolution,
        List<Beam> beams,
        Effort effort,
        List<BeamFluence> start,
        double toBeat)
        implements Task<EvaluateBeams.Result> {
    /** The relative gap to which a proof is taken: half of what the exact search allows itself. */
    private static final double PROOF_GAP = ExactSearch.GAP / 2;

    private static final double LOOSE_PROOF_GAP = 0.03;
    private static final double FULL_KERNEL_GAP = 1e-3;

    /** Sets that start from their neighbours' fluence all end about as far from their optima, so they are ranked well enough. */
    private static final double ESTIMATE_GAP = 0.01;

    /** How a set is solved. */
    public enum Effort {
        /** By the first-order method on the truncated matrix. */
        ESTIMATE,
        /** On the truncated matrix, with a true lower bound. */
        PROOF,
        /** Under the full kernel, as a finished plan's ideal fluence is. */
        FULL_KERNEL
    }

    /** The set's value, and the fluence that reaches it. */
    public record Result(Value value, List<BeamFluence> fluence) {}

    /** Returns the task that solves a set from a cold start. */
    public static EvaluateBeams of(PlanningCase planningCase, Resolution resolution, List<Beam> beams, Effort effort) {
        return new EvaluateBeams(planningCase, resolution, beams, effort, List.of(), Double.POSITIVE_INFINITY);
    }

    @Override
    public Result run(Workspace workspace) {
        BeamSet beamSet = BeamSet.of(planningCase, resolution, beams, workspace);
        double[] x = start.isEmpty() ? null : WarmStart.carry(planningCase, start, beams, beamSet.beamlets());
        // Sets are solved side by side, so more threads on a small one would only wait for each other.
        Solution solution = switch (effort) {
            case ESTIMATE ->
                FluenceSolver.solve(beamSet.problem(), SolverSettings.firstOrder(ESTIMATE_GAP), x, Parallel.SERIAL);
            case PROOF -> prove(beamSet.problem(), x);
            case FULL_KERNEL ->
                IdealFluence.optimise(beamSet, SolverSettings.firstOrder(FULL_KERNEL_GAP), x, workspace.parallel())
                        .solution();
        };
        List<FluenceMap> maps = beamSet.fluence(solution.x()).get(0);
        return new Result(
                new Value(solution.objective(), solution.lowerBound()),
                IntStream.range(0, beams.size())
                        .mapToObj(b -> new BeamFluence(beams.get(b), maps.get(b)))
                        .toList());
    }

    private Solution prove(FluenceProblem problem, double @Nullable [] x) {
        Solution loose = FluenceSolver.solve(problem, SolverSettings.certified(LOOSE_PROOF_GAP), x, Parallel.SERIAL);
        return loose.lowerBound() >= toBeat
                ? loose
                : FluenceSolver.solve(problem, SolverSettings.certified(PROOF_GAP), loose.x(), Parallel.SERIAL);
    }
}
