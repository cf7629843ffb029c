package org.beamwright.core.fluence;

import java.util.concurrent.CancellationException;
import org.beamwright.core.Parallel;

/** What the stages of one solve share: the best point and bound so far, and the limits. */
final class SolverRun {
    /** An objective below this share of that of no fluence is zero but for rounding. */
    private static final double NEGLIGIBLE = 1e-16;

    final FluenceProblem problem;
    final SolverSettings settings;
    final Parallel parallel;

    private final long beganNanos = System.nanoTime();
    private final double negligible;
    private final Penalties terms;
    private double[] best;
    private double objective;
    private double bound;
    private int iterations;

    SolverRun(FluenceProblem problem, SolverSettings settings, Parallel parallel) {
        this.problem = problem;
        this.settings = settings;
        this.parallel = parallel;
        terms = problem.penalties();
        best = new double[problem.variables()];
        objective = terms.exactValue(new double[terms.size()]);
        negligible = NEGLIGIBLE * objective;
    }

    double[] best() {
        return best;
    }

    double objective() {
        return objective;
    }

    double provedGap() {
        return objective - bound;
    }

    /** Returns the doses at x, and keeps x if it is the best so far. */
    double[] offer(double[] x) {
        double[] doses = problem.doses(x, parallel);
        double value = terms.exactValue(doses);
        if (value < objective) {
            objective = value;
            best = x;
        }
        return doses;
    }

    /** Offers x, and returns it with the derivatives of these terms, which may be rounded off. */
    Point point(Penalties view, double[] x) {
        double[] doses = offer(x);
        double[] derivatives = view.derivatives(doses);
        return new Point(x, doses, derivatives, view.curvatures(doses), problem.gradient(derivatives, parallel));
    }

    void prove(double lowerBound) {
        bound = Math.max(bound, lowerBound);
    }

    /** Returns the gap that the settings allow if the objective is near this value. */
    double allowedGap(double value) {
        return Math.max(negligible, Math.max(settings.absoluteGap(), settings.relativeGap() * value));
    }

    boolean proved() {
        return objective - bound <= allowedGap(bound);
    }

    /** Counts an iteration, unless a limit forbids it. */
    boolean mayIterate() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
        if (exhausted()) {
            return false;
        }
        iterations++;
        return true;
    }

    boolean exhausted() {
        return iterations >= settings.maxIterations() || outOfTime();
    }

    boolean outOfTime() {
        return (System.nanoTime() - beganNanos) * 1e-9 > settings.maxSeconds();
    }

    /** Takes the status to report if the gap is not proved. A limit on time explains any failure. */
    Solution solution(Solution.Status unproved) {
        Solution.Status status = unproved;
        if (proved()) {
            status = Solution.Status.SOLVED;
        } else if (unproved != Solution.Status.ESTIMATED && outOfTime()) {
            status = Solution.Status.OUT_OF_TIME;
        }
        return new Solution(best, objective, bound, status, iterations);
    }
}
