package org.beamwright.bench.fluence;

import java.util.Comparator;
import java.util.stream.Stream;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.fluence.FluenceSolver;
import org.beamwright.core.fluence.Solution;
import org.beamwright.core.fluence.SolverSettings;
import org.jspecify.annotations.Nullable;

/** A solution and its wall time. */
record Timed(Solution solution, double seconds) {
    static Timed solve(FluenceProblem problem, SolverSettings settings, double @Nullable [] start) {
        long began = System.nanoTime();
        Solution solution = FluenceSolver.solve(problem, settings, start, Parallel.allCores());
        return new Timed(solution, (System.nanoTime() - began) * 1e-9);
    }

    static Timed bestOfThree(FluenceProblem problem, SolverSettings settings) {
        return Stream.generate(() -> solve(problem, settings, null))
                .limit(3)
                .min(Comparator.comparingDouble(Timed::seconds))
                .orElseThrow();
    }

    double objective() {
        return solution.objective();
    }
}
