package org.beamwright.cli.solve;

import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.FluenceSolver;
import org.beamwright.core.fluence.ListedProblem;
import org.beamwright.core.fluence.Solution;
import org.beamwright.core.fluence.SolverSettings;

/** A solution and the wall time that it took, with all set-up but the reading of the file. */
public record TimedSolution(Solution solution, double seconds) {
    /** Solves from scratch so many times. The first pays for compiling the kernels. */
    public static TimedSolution bestOf(int repeat, ListedProblem problem, SolverSettings settings) {
        TimedSolution best = once(problem, settings);
        for (int i = 1; i < repeat; i++) {
            TimedSolution next = once(problem, settings);
            best = next.seconds < best.seconds ? next : best;
        }
        return best;
    }

    private static TimedSolution once(ListedProblem problem, SolverSettings settings) {
        long began = System.nanoTime();
        Parallel parallel = Parallel.allCores();
        Solution solution = FluenceSolver.solve(problem.prepare(parallel), settings, null, parallel);
        return new TimedSolution(solution, (System.nanoTime() - began) * 1e-9);
    }
}
