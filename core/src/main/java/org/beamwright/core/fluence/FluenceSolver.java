package org.beamwright.core.fluence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.beamwright.core.Parallel;
import org.jspecify.annotations.Nullable;

/** Solves fluence problems. The result depends on the problem, the settings and the start, never on the threads. */
public final class FluenceSolver {
    private FluenceSolver() {}

    /** The start, which is left unchanged, may be any fluence near the answer. */
    public static Solution solve(
            FluenceProblem problem, SolverSettings settings, double @Nullable [] start, Parallel parallel) {
        Penalties terms = problem.penalties();
        double[] x = start == null ? uniform(problem, parallel) : start.clone();
        double[] curvature = new double[terms.size()];
        Arrays.setAll(curvature, k -> terms.stiffness(k, 1));
        QuasiNewton descent = new QuasiNewton(problem.evaluator(parallel), x, problem.diagonal(curvature, parallel));
        List<Double> values = new ArrayList<>();
        Solution.Status status = Solution.Status.GAP_NOT_REACHED;
        while (values.size() < settings.maxIterations() && descent.step()) {
            values.add(descent.value());
            int earlier = values.size() - 1 - Math.max(8, values.size() / 4);
            if (earlier >= 0 && values.get(earlier) - descent.value() <= settings.relativeGap() * descent.value()) {
                status = Solution.Status.ESTIMATED;
                break;
            }
        }
        return new Solution(descent.x(), problem.objective(descent.x()), 0, status, values.size());
    }

    private static double[] uniform(FluenceProblem problem, Parallel parallel) {
        Penalties terms = problem.penalties();
        double[] dose = problem.doses(Vectors.filled(problem.variables(), 1), parallel);
        double wanted = 0;
        double given = 0;
        for (int k = 0; k < dose.length; k++) {
            if (terms.side()[k] < 0) {
                wanted += terms.threshold()[k];
                given += dose[k];
            }
        }
        return Vectors.filled(problem.variables(), wanted > 0 && given > 0 ? wanted / given : 0);
    }
}
