package org.beamwright.core.fluence;

import java.util.Arrays;
import org.beamwright.core.InputException;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.kernel.Vectors;
import org.jspecify.annotations.Nullable;

/** Solves fluence problems. The result depends on the problem, the settings and the start, never on the threads. */
public final class FluenceSolver {
    private static final double LOOSE_GAP = 0.01;
    private static final double INSIGNIFICANT = 0.001;
    /** The dense matrix of this many variables takes 0.8 GB. */
    private static final int MAX_DENSE_VARIABLES = 20_000;

    /** So many first-order steps take about as long as an interior-point run. */
    private static final int STEPS_BEFORE_NEWTON = 1000;

    private FluenceSolver() {}

    /** The start, which is left unchanged, may be any fluence near the answer. */
    public static Solution solve(
            FluenceProblem problem, SolverSettings settings, double @Nullable [] start, Parallel parallel) {
        SolverRun run = new SolverRun(problem, settings, parallel);
        if (run.objective() == 0 || problem.variables() == 0) {
            run.prove(run.objective());
            return run.solution(false);
        }
        double[] x = start == null ? Starts.uniform(run) : admissible(start);
        if (!Double.isFinite(run.objective())) {
            throw new InputException("the penalties overflow; lower their weights or powers");
        }
        boolean estimated = false;
        switch (settings.method()) {
            case FIRST_ORDER -> estimated = new FirstOrder(run, x, start != null).approach(0);
            case AUTO -> auto(run, new FirstOrder(run, x, start != null));
            case TRUE_HESSIAN, SINGLE_HESSIAN, BFGS_HESSIAN -> interiorPoint(run, x, start != null);
        }
        return run.solution(estimated);
    }

    private static double[] admissible(double[] start) {
        if (!Arrays.stream(start).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("the starting fluence is not finite");
        }
        return Arrays.stream(start).map(value -> Math.max(0, value)).toArray();
    }

    private static void auto(SolverRun run, FirstOrder firstOrder) {
        firstOrder.approach(1e-3);
        boolean dense = run.problem.variables() <= MAX_DENSE_VARIABLES;
        firstOrder.prove(dense ? STEPS_BEFORE_NEWTON : Integer.MAX_VALUE);
        if (dense && !run.proved()) {
            warm(run, SolverSettings.Method.TRUE_HESSIAN, reaching(run, run.best()), 0);
        }
    }

    private static void interiorPoint(SolverRun run, double[] x, boolean given) {
        if (run.problem.variables() > MAX_DENSE_VARIABLES) {
            throw new InputException("interior-point methods take at most " + MAX_DENSE_VARIABLES + " beamlets, not "
                    + run.problem.variables() + "; use the method auto");
        }
        SolverSettings settings = run.settings;
        boolean[] all = reaching(run, x);
        boolean[] used = settings.dropInsignificant() ? significant(run, x) : all;
        boolean complete = Arrays.equals(used, all);
        double enough = complete ? 0 : 0.5 * run.allowedGap(run.objective()) / run.objective();
        if (given) {
            warm(run, settings.method(), used, enough);
        } else if (settings.warmStart() == SolverSettings.WarmStart.NONE) {
            new InteriorPoint(run, settings.method(), used, x, run.objective()).iterate(enough);
        } else {
            if (settings.warmStart() == SolverSettings.WarmStart.PROJECTED_GRADIENT) {
                new FirstOrder(run, x, false).approach(LOOSE_GAP);
            } else {
                new InteriorPoint(run, settings.method(), used, x, run.objective()).iterate(LOOSE_GAP);
            }
            warm(run, settings.method(), used, enough);
        }
        if (!complete) {
            // If the gap is still open, some of the beamlets left out did matter.
            warm(run, settings.method(), all, 0);
        }
    }

    private static void warm(SolverRun run, SolverSettings.Method method, boolean[] used, double enough) {
        if (!run.proved() && !run.exhausted()) {
            double gap = Math.min(run.provedGap(), LOOSE_GAP * run.objective());
            new InteriorPoint(run, method, used, run.best(), gap).iterate(enough);
        }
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
