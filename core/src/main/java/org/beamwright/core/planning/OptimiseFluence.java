package org.beamwright.core.planning;

import java.util.List;
import java.util.Optional;
import org.beamwright.core.Internal;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.fluence.FluenceSolver;
import org.beamwright.core.fluence.PhaseTerms;
import org.beamwright.core.fluence.Solution;
import org.beamwright.core.fluence.SolverSettings;
import org.beamwright.core.goals.GoalsState;
import org.beamwright.core.objective.IdealFluence;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;

/**
 * Optimises the ideal fluence in rounds, until its criteria are met or given up.
 *
 * @param start the fluence to go on from, if there is one
 * @param certify whether to prove the last round's optimum. If not, a few rounds give a fluence that is near enough to simulate
 */
@Internal
public record OptimiseFluence(ChosenBeams chosen, Correction correction, Optional<FluenceDraft> start, boolean certify)
        implements Task<OptimiseFluence.Result> {
    private static final double CERTIFIED_GAP = 1e-3;
    private static final double ROUGH_GAP = 0.01;
    private static final int ROUGH_ROUNDS = 2;
    private static final int LEAST_ROUNDS = 8;
    private static final int MOST_ROUNDS = 36;
    private static final SolverSettings ROUND = SolverSettings.firstOrder(1e-4).withMaxIterations(40);

    /** The fluence, with its proof if one was asked for. */
    public record Result(FluenceDraft fluence, Optional<Proof> proof) {}

    /** A certificate, and the terms of the problem that it speaks of. */
    public record Proof(Plan.Certificate certificate, List<PhaseTerms> terms) {}

    @Override
    public Result run(Workspace workspace) {
        Rounds rounds =
                new Rounds(chosen, correction, start.map(FluenceDraft::goals).orElse(GoalsState.FIRST), workspace);
        IdealFluence.Optimum optimum = optimise(rounds);
        double[] x = optimum.solution().x();
        return new Result(
                new FluenceDraft(x, rounds.beamSet.fluence(x), rounds.doseGy(x), rounds.state()),
                certify ? Optional.of(proof(optimum)) : Optional.empty());
    }

    private IdealFluence.Optimum optimise(Rounds rounds) {
        SolverSettings last = certify ? SolverSettings.certified(CERTIFIED_GAP) : ROUND;
        if (start.isEmpty() && !rounds.hasGoals()) {
            return IdealFluence.optimise(rounds.beamSet, last, null, rounds.parallel);
        }
        double[] x = start.map(FluenceDraft::mu)
                .orElseGet(() -> IdealFluence.optimise(
                                rounds.beamSet, SolverSettings.firstOrder(ROUGH_GAP), null, rounds.parallel)
                        .solution()
                        .x());
        for (int round = 1; ; round++) {
            List<float[]> phasesGy =
                    round == 1 && start.isPresent() ? start.get().phasesGy() : rounds.doseGy(x);
            rounds.adapt(phasesGy);
            FluenceProblem problem = rounds.problem(x, phasesGy);
            if (isLast(round, rounds)) {
                return new IdealFluence.Optimum(problem, FluenceSolver.solve(problem, last, x, rounds.parallel));
            }
            x = FluenceSolver.solve(problem, ROUND, x, rounds.parallel).x();
        }
    }

    private boolean isLast(int round, Rounds rounds) {
        if (!certify || !rounds.hasGoals()) {
            return round == ROUGH_ROUNDS;
        }
        return round == MOST_ROUNDS || (round >= LEAST_ROUNDS && rounds.isSettled());
    }

    private static Proof proof(IdealFluence.Optimum optimum) {
        Solution solution = optimum.solution();
        return new Proof(
                new Plan.Certificate(
                        solution.status().text(),
                        solution.objective(),
                        solution.lowerBound(),
                        solution.x().length,
                        optimum.problem().matrix().rows(),
                        solution.iterations()),
                optimum.problem().terms());
    }
}
