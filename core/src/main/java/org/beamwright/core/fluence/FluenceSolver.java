package org.beamwright.core.fluence;

import java.util.Arrays;
import org.beamwright.core.InputException;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.Solution.Status;
import org.beamwright.core.fluence.kernel.Vectors;
import org.jspecify.annotations.Nullable;

/** Solves fluence problems. The result depends on the problem, the settings and the start, never on the threads. */
public final class FluenceSolver {
    private static final double LOOSE_GAP = 0.01;
    /** The first-order method gets so near, by its own estimate, before it tries for a bound. */
    private static final double GAP_BEFORE_PROOF = 1e-3;
    /** The dissertation's section 2.5 leaves out beamlets whose Hessian diagonal is under this share of the largest. */
    private static final double INSIGNIFICANT = 0.001;
    /** The dense matrix of this many variables takes 0.8 GB. */
    private static final int MAX_DENSE_VARIABLES = 20_000;

    /** The first-order method takes at least so many steps before the interior-point method takes over. */
    private static final int STEPS_BEFORE_NEWTON = 1000;

    private static final int MOST_STEPS_BEFORE_NEWTON = 15_000;

    /** An interior-point run takes about as long as a step does over so many blocks, for each of its variables cubed. */
    private static final double NEWTON_BLOCKS_PER_CUBE = 0.002;

    private FluenceSolver() {}

    /** The start, which is left unchanged, may be any fluence near the answer. */
    public static Solution solve(
            FluenceProblem problem, SolverSettings settings, double @Nullable [] start, Parallel parallel) {
        if (problem.limits().size() > 0) {
            return new ConstrainedSolver(
                            problem,
                            settings,
                            (free, precision, from) -> solve(free, precision, from, parallel),
                            parallel)
                    .solve(start);
        }
        SolverRun run = new SolverRun(problem, settings, parallel);
        if (run.objective() == 0 || problem.variables() == 0) {
            run.prove(run.objective());
            return run.solution(Status.SOLVED);
        }
        double[] x = start == null ? Starts.uniform(run) : admissible(start);
        if (!Double.isFinite(run.objective())) {
            throw new InputException("the penalties overflow; lower their weights or powers");
        }
        Status unproved = switch (settings.method()) {
            case FIRST_ORDER ->
                new FirstOrder(run, x, start != null).approach(0) ? Status.ESTIMATED : Status.GAP_NOT_REACHED;
            case AUTO -> auto(run, new FirstOrder(run, x, start != null));
            case TRUE_HESSIAN, SINGLE_HESSIAN, BFGS_HESSIAN -> interiorPoint(run, x, start != null);
        };
        return run.solution(unproved);
    }

    private static double[] admissible(double[] start) {
        if (!Arrays.stream(start).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("the starting fluence is not finite");
        }
        return Arrays.stream(start).map(value -> Math.max(0, value)).toArray();
    }

    /** Returns, as the next methods do, the status to report if the gap is not proved. */
    private static Status auto(SolverRun run, FirstOrder firstOrder) {
        firstOrder.approach(GAP_BEFORE_PROOF);
        boolean dense = run.problem.variables() <= MAX_DENSE_VARIABLES;
        firstOrder.prove(dense ? stepsBeforeNewton(run.problem) : Integer.MAX_VALUE);
        return dense && !run.proved()
                ? warm(run, SolverSettings.Method.TRUE_HESSIAN, reaching(run, run.best()), 0)
                : Status.GAP_NOT_REACHED;
    }

    private static int stepsBeforeNewton(FluenceProblem problem) {
        double variables = problem.variables();
        return (int) Math.max(
                STEPS_BEFORE_NEWTON,
                Math.min(
                        MOST_STEPS_BEFORE_NEWTON,
                        NEWTON_BLOCKS_PER_CUBE
                                * variables
                                * variables
                                * variables
                                / (1 + problem.matrix().blocks())));
    }

    private static Status interiorPoint(SolverRun run, double[] x, boolean given) {
        if (run.problem.variables() > MAX_DENSE_VARIABLES) {
            throw new InputException("interior-point methods take at most " + MAX_DENSE_VARIABLES + " beamlets, not "
                    + run.problem.variables() + "; use the method auto");
        }
        SolverSettings settings = run.settings;
        boolean[] all = reaching(run, x);
        boolean[] used = settings.dropInsignificant() ? significant(run, x) : all;
        boolean complete = Arrays.equals(used, all);
        double enough = complete ? 0 : 0.5 * run.allowedGap(run.objective()) / run.objective();
        Status status = given ? warm(run, settings.method(), used, enough) : cold(run, x, used, enough);
        // If the gap is still open, some of the beamlets left out did matter.
        return complete ? status : warm(run, settings.method(), all, 0);
    }

    private static Status cold(SolverRun run, double[] x, boolean[] used, double enough) {
        SolverSettings.Method method = run.settings.method();
        switch (run.settings.warmStart()) {
            case NONE -> {
                return statusAfter(new InteriorPoint(run, method, used, x, run.objective()).iterate(enough));
            }
            case PROJECTED_GRADIENT -> new FirstOrder(run, x, false).approach(LOOSE_GAP);
            case INTERIOR_POINT -> new InteriorPoint(run, method, used, x, run.objective()).iterate(LOOSE_GAP);
        }
        return warm(run, method, used, enough);
    }

    private static Status warm(SolverRun run, SolverSettings.Method method, boolean[] used, double enough) {
        if (run.proved() || run.exhausted()) {
            return Status.GAP_NOT_REACHED;
        }
        double gap = Math.min(run.provedGap(), LOOSE_GAP * run.objective());
        return statusAfter(new InteriorPoint(run, method, used, run.best(), gap).iterate(enough));
    }

    private static Status statusAfter(InteriorPoint.End end) {
        return end == InteriorPoint.End.LINE_SEARCH_FAILED ? Status.LINE_SEARCH_FAILED : Status.GAP_NOT_REACHED;
    }

    /** Marks the beamlets that reach a penalised row. */
    private static boolean[] reaching(SolverRun run, double[] x) {
        return above(Starts.typicalDiagonal(run, run.problem.penalties(), run.offer(x)), 0);
    }

    private static boolean[] significant(SolverRun run, double[] x) {
        return above(
                run.problem.diagonal(run.problem.penalties().stiffnesses(run.offer(x)), run.parallel), INSIGNIFICANT);
    }

    private static boolean[] above(double[] diagonal, double share) {
        double least = share * Vectors.max(diagonal);
        boolean[] above = new boolean[diagonal.length];
        for (int j = 0; j < above.length; j++) {
            above[j] = diagonal[j] > least;
        }
        return above;
    }
}
