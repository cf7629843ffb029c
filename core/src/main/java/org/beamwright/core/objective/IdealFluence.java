package org.beamwright.core.objective;

import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.fluence.FluenceSolver;
import org.beamwright.core.fluence.Solution;
import org.beamwright.core.fluence.SolverSettings;
import org.jspecify.annotations.Nullable;

/** The best fluence for a beam set under the full kernel, found by correcting the truncated matrix until it settles. */
public final class IdealFluence {
    /** Each correction leaves about a tenth of the error before it, so loose solves suffice for the early ones. */
    private static final double[] GAPS_BEFORE_CORRECTIONS = {0.05, 0.01, 0.003, 0.001};

    private static final double[] GAPS_FROM_A_START = {0.01};

    private IdealFluence() {}

    /** The last corrected problem and its solution. */
    public record Optimum(FluenceProblem problem, Solution solution) {}

    public static Optimum optimise(
            BeamSet beamSet, SolverSettings settings, double @Nullable [] start, Parallel parallel) {
        FluenceProblem problem = start == null ? beamSet.problem() : beamSet.correctedProblem(start, parallel);
        double[] x = start;
        for (double gap : start == null ? GAPS_BEFORE_CORRECTIONS : GAPS_FROM_A_START) {
            x = FluenceSolver.solve(problem, SolverSettings.firstOrder(gap), x, parallel)
                    .x();
            problem = beamSet.correctedProblem(x, parallel);
        }
        return new Optimum(problem, FluenceSolver.solve(problem, settings, x, parallel));
    }
}
