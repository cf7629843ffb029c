package org.beamwright.core.fluence;

/**
 * What to solve with, and when to stop.
 *
 * @param relativeGap stop once objective - bound is at most this share of the bound
 * @param absoluteGap or once it is at most this
 * @param warmStart how an interior-point method finds its start when given none
 * @param dropInsignificant whether an interior-point method starts without the beamlets that hardly matter
 * @param maxSeconds a limit on wall time; a finite one makes the result depend on the machine
 */
public record SolverSettings(
        Method method,
        double relativeGap,
        double absoluteGap,
        WarmStart warmStart,
        boolean dropInsignificant,
        int maxIterations,
        double maxSeconds) {
    private static final int DEFAULT_ITERATIONS = 20_000;

    /** The solvers. The last three are interior-point methods, named for the Hessian that they factorise. */
    public enum Method {
        AUTO,
        FIRST_ORDER,
        TRUE_HESSIAN,
        SINGLE_HESSIAN,
        BFGS_HESSIAN;

        public boolean isInteriorPoint() {
            return this != AUTO && this != FIRST_ORDER;
        }
    }

    /** A loose run before the interior-point method proper. */
    public enum WarmStart {
        NONE,
        INTERIOR_POINT,
        PROJECTED_GRADIENT
    }

    public SolverSettings {
        if (!(relativeGap >= 0 && absoluteGap >= 0 && maxIterations >= 0 && maxSeconds > 0)) {
            throw new IllegalArgumentException("gaps and limits cannot be negative");
        }
    }

    public static SolverSettings of(Method method, double gap) {
        return new SolverSettings(method, gap, 0, WarmStart.NONE, false, DEFAULT_ITERATIONS, Double.POSITIVE_INFINITY);
    }

    public static SolverSettings certified(double gap) {
        return of(Method.AUTO, gap);
    }

    public static SolverSettings firstOrder(double gap) {
        return of(Method.FIRST_ORDER, gap);
    }

    public SolverSettings withAbsoluteGap(double gap) {
        return new SolverSettings(method, relativeGap, gap, warmStart, dropInsignificant, maxIterations, maxSeconds);
    }

    public SolverSettings withWarmStart(WarmStart start) {
        return new SolverSettings(
                method, relativeGap, absoluteGap, start, dropInsignificant, maxIterations, maxSeconds);
    }

    public SolverSettings withDropInsignificant(boolean drop) {
        return new SolverSettings(method, relativeGap, absoluteGap, warmStart, drop, maxIterations, maxSeconds);
    }

    public SolverSettings withMaxIterations(int limit) {
        return new SolverSettings(method, relativeGap, absoluteGap, warmStart, dropInsignificant, limit, maxSeconds);
    }

    public SolverSettings withMaxSeconds(double limit) {
        return new SolverSettings(method, relativeGap, absoluteGap, warmStart, dropInsignificant, maxIterations, limit);
    }
}
