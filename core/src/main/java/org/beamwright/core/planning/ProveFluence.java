package org.beamwright.core.planning;

import java.util.List;
import org.beamwright.core.Internal;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.fluence.FluenceSolver;
import org.beamwright.core.fluence.PhaseTerms;
import org.beamwright.core.fluence.RowLimits;
import org.beamwright.core.fluence.Solution;
import org.beamwright.core.fluence.SolverSettings;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;

/** Solves the last round's problem to a proved optimum. The leaves are fitted meanwhile, since that changes the fluence only slightly. */
@Internal
public record ProveFluence(ChosenBeams chosen, Correction correction, FluenceDraft settled)
        implements Task<ProveFluence.Result> {
    private static final SolverSettings CERTIFIED = SolverSettings.certified(1e-3);

    /** The limits' own penalties have brought the fluence close, so more iterations than this would be spent in vain. */
    private static final int MOST_LIMITED_ITERATIONS = 3000;

    /** The optimum and its certificate, with the terms and limits of the problem that it speaks of. */
    public record Result(
            FluenceDraft fluence, Plan.Certificate certificate, List<PhaseTerms> terms, RowLimits limits) {}

    @Override
    public Result run(Workspace workspace) {
        Rounds rounds = new Rounds(chosen, correction, settled.goals(), workspace);
        FluenceProblem problem = rounds.problem(settled.mu(), settled.phasesGy());
        RowLimits limits = rounds.limits(settled.mu(), settled.phasesGy());
        Solution free = FluenceSolver.solve(problem, CERTIFIED, settled.mu(), rounds.parallel);
        Solution solution = limits.size() == 0 ? free : kept(problem.within(limits), free, rounds.parallel);
        return new Result(
                rounds.draft(solution.x(), rounds.doseGy(solution.x())),
                new Plan.Certificate(
                        solution.status().text(),
                        solution.objective(),
                        solution.lowerBound(),
                        solution.x().length,
                        problem.matrix().rows(),
                        solution.iterations()),
                problem.terms(),
                limits);
    }

    /** If the limits cannot be kept exactly, the penalties' own optimum stands, and the verdict on the fields decides. */
    private static Solution kept(FluenceProblem limited, Solution free, Parallel parallel) {
        Solution kept =
                FluenceSolver.solve(limited, CERTIFIED.withMaxIterations(MOST_LIMITED_ITERATIONS), free.x(), parallel);
        return kept.status() == Solution.Status.INFEASIBLE || kept.status() == Solution.Status.LIMITS_NOT_KEPT
                ? new Solution(
                        free.x(),
                        free.objective(),
                        free.lowerBound(),
                        Solution.Status.LIMITS_NOT_KEPT,
                        free.iterations())
                : kept;
    }
}
