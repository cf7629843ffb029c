package org.beamwright.core.planning;

import java.util.List;
import java.util.Optional;
import org.beamwright.core.Internal;
import org.beamwright.core.fluence.FluenceSolver;
import org.beamwright.core.fluence.SolverSettings;
import org.beamwright.core.goals.GoalsState;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;

/**
 * Optimises the ideal fluence in rounds, until its criteria are met or conceded.
 *
 * @param start the fluence to go on from, if there is one
 * @param rough whether soft penalties will do, for a fluence that is near enough to simulate
 */
@Internal
public record OptimiseFluence(ChosenBeams chosen, Correction correction, Optional<FluenceDraft> start, boolean rough)
        implements Task<FluenceDraft> {
    private static final SolverSettings FIRST = SolverSettings.firstOrder(0.03);
    private static final SolverSettings ROUND = SolverSettings.firstOrder(1e-4).withMaxIterations(40);
    private static final int LEAST_ROUNDS = 4;
    private static final int MOST_ROUNDS = 80;

    /** Between full doses, the matrix foresees how the last one has changed. */
    private static final int ROUNDS_PER_DOSE = 6;

    private static final int ROUNDS_PER_DEAR_DOSE = 8;

    @Override
    public FluenceDraft run(Workspace workspace) {
        Rounds rounds =
                new Rounds(chosen, correction, start.map(FluenceDraft::goals).orElse(GoalsState.FIRST), workspace);
        double[] x = start.map(FluenceDraft::mu).orElseGet(() -> firstFluence(rounds));
        List<float[]> phasesGy = start.isPresent() ? start.get().phasesGy() : rounds.doseGy(x);
        return rough ? rounds.draft(x, phasesGy) : settled(rounds, x, phasesGy);
    }

    private static double[] firstFluence(Rounds rounds) {
        double[] x = FluenceSolver.solve(rounds.beamSet.problem(), FIRST, null, rounds.parallel)
                .x();
        return FluenceSolver.solve(rounds.beamSet.correctedProblem(x, rounds.parallel), ROUND, x, rounds.parallel)
                .x();
    }

    private FluenceDraft settled(Rounds rounds, double[] first, List<float[]> firstGy) {
        double[] x = first;
        List<float[]> phasesGy = firstGy;
        rounds.requireNoConflict(x);
        int roundsPerDose = !rounds.hasGoals() ? 1 : chosen.areMany() ? ROUNDS_PER_DEAR_DOSE : ROUNDS_PER_DOSE;
        boolean computed = true;
        for (int round = 1; ; round++) {
            rounds.adapt(phasesGy);
            boolean settled = round >= (rounds.hasGoals() ? LEAST_ROUNDS : 3) && rounds.isSettled();
            if (round == MOST_ROUNDS || (settled && (computed || chosen.areMany()))) {
                return rounds.draft(x, computed ? phasesGy : rounds.doseGy(x));
            }
            double[] next = FluenceSolver.solve(rounds.problem(x, phasesGy), ROUND, x, rounds.parallel)
                    .x();
            computed = settled || round % roundsPerDose == 0;
            phasesGy = computed ? rounds.doseGy(next) : rounds.estimatedGy(next, x, phasesGy);
            x = next;
        }
    }
}
