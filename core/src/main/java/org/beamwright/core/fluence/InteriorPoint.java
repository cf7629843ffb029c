package org.beamwright.core.fluence;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.beamwright.core.fluence.dense.Preconditioner;
import org.beamwright.core.fluence.kernel.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The primal-dual interior-point method of the dissertation's section 2.5, with a line search, and with a true bound in
 * place of x^T s. The multipliers of x >= 0 are s, and mu is the weight of the barrier. A constant that names no source
 * is empirical: it changes how fast the method is, and never whether its bound holds.
 */
final class InteriorPoint {
    /** Why the iteration ended. */
    enum End {
        GAP_PROVED,
        /** The complementarity is as small as the caller asked. */
        NEAR_ENOUGH,
        /** The iterations or the time ran out. */
        LIMIT_REACHED,
        NO_PROGRESS,
        LINE_SEARCH_FAILED
    }

    /** The least share of the complementarity that a step aims for. The dissertation has 0.01 throughout. */
    private static final double LEAST_CENTRING = 0.1;

    /** A step aims no lower than this share of the gap asked for, which would only cost steps. */
    private static final double LEAST_SHARE_OF_GAP = 0.3;

    /** Roughly how many beamlets add up in a voxel, and so stiffen each other when all are raised. */
    private static final double OVERLAPPING_BEAMLETS = 10;

    /** Armijo's constant, at its usual value (Nocedal and Wright, Numerical Optimization, 3.1). */
    private static final double SUFFICIENT_DECREASE = 1e-4;

    /** The error to allow for in a sum of many doubles, as a share of it: about 50 units in the last place. */
    private static final double MERIT_ROUNDING = 1e-14;

    private static final double BACKTRACKING = 0.5;

    /** The line search has failed below this share of the Newton step, which is after 30 trials. */
    private static final double SHORTEST_STEP = 1e-9;

    /** After a shorter step the multipliers lag behind x, and the complementarity says little of the gap. */
    private static final double TRUSTED_STEP = 0.4;

    /** A stored Hessian that leaves so much to conjugate gradients is built again. Powers near 1 need that. */
    private static final int PRODUCTS_OF_STALE_MODEL = 60;

    /** One iteration's Newton system, with the slacks eliminated: (Hessian + barrier) dx = descent. */
    private record Linearisation(Point point, double[] barrier, double[] descent) {}

    /** A point that the line search has accepted, at a share of the Newton step. */
    private record Trial(double length, double[] x, double[] doses, double[] slacks) {}

    private final SolverRun run;
    /** Variables that are not used stay at 0. */
    private final boolean[] used;

    private final int inequalities;
    private final double[] s;
    private final Slacks slacks;
    private final SolverSettings.Method method;
    private @Nullable HessianModel model;
    private double[] x;
    private double[] doses;
    private double lastLength = 1;

    /** Begins at the start, moved inside by as much as suits a duality gap of the given size. */
    InteriorPoint(SolverRun run, SolverSettings.Method method, boolean[] used, double[] start, double gap) {
        this.run = run;
        this.used = used;
        this.method = method;
        Penalties terms = run.problem.penalties();
        inequalities =
                (int) IntStream.range(0, used.length).filter(j -> used[j]).count() + Slacks.inequalities(terms);
        double mu = gap / Math.max(1, inequalities);
        x = inside(run.point(terms, start), mu);
        doses = run.offer(x);
        s = new double[x.length];
        Arrays.setAll(s, j -> used[j] ? mu / x[j] : 0);
        slacks = new Slacks(terms, doses, mu);
    }

    /** Iterates until the run's gap is proved, or x^T s is below a share of the objective, or it cannot go on. */
    End iterate(double enoughShare) {
        StallDetector stall = new StallDetector();
        double mu = Double.POSITIVE_INFINITY;
        while (!run.proved()) {
            if (stall.hasStalled()) {
                return End.NO_PROGRESS;
            }
            if (!run.mayIterate()) {
                return End.LIMIT_REACHED;
            }
            // Were mu to follow a passing rise of the complementarity, each would feed the other.
            mu = Math.min(mu, barrierWeight());
            boolean hessianIsCurrent = model == null || method == SolverSettings.Method.TRUE_HESSIAN;

            Linearisation system = linearise(mu);
            NewtonSystem.Step step = newtonStep(system);
            proveBound(system.point(), step);
            Optional<Trial> trial = searchLine(step, system.descent(), mu);

            if (trial.isPresent()) {
                accept(trial.get(), step, mu);
                if (lastLength > TRUSTED_STEP && complementarity() < enoughShare * run.objective()) {
                    return End.NEAR_ENOUGH;
                }
            } else if (hessianIsCurrent) {
                // Nothing has moved, so another iteration would fail in the same way.
                return run.proved() ? End.GAP_PROVED : End.LINE_SEARCH_FAILED;
            } else {
                model = null;
                lastLength = 0;
            }
            stall.record(run.provedGap(), complementarity());
        }
        return End.GAP_PROVED;
    }

    /** Returns the next mu. As in Clarabel, which cubes where this squares, a longer step lets it aim lower. */
    private double barrierWeight() {
        double now = complementarity();
        double centring = Math.max(LEAST_CENTRING, (1 - lastLength) * (1 - lastLength));
        double floor = LEAST_SHARE_OF_GAP * Math.min(run.allowedGap(run.objective()), run.provedGap());
        return Math.max(centring * now, Math.min(now, floor)) / Math.max(1, inequalities);
    }

    private Linearisation linearise(double mu) {
        Point point = slacks.linearise(run, x, doses, mu);
        double[] barrier = new double[x.length];
        double[] descent = new double[x.length];
        Arrays.setAll(barrier, j -> used[j] ? s[j] / x[j] : Double.POSITIVE_INFINITY);
        Arrays.setAll(descent, j -> used[j] ? mu / x[j] - point.gradient()[j] : 0);
        return new Linearisation(point, barrier, descent);
    }

    private NewtonSystem.Step newtonStep(Linearisation system) {
        model = model == null ? newModel(system.point()) : model;
        Preconditioner preconditioner = model.factorise(system.point(), system.barrier());
        NewtonSystem.Step step =
                NewtonSystem.solve(run, system.point(), system.barrier(), preconditioner, system.descent());
        if (step.products() > PRODUCTS_OF_STALE_MODEL) {
            model = null;
        }
        return step;
    }

    /** The derivatives that the step predicts have the gradient s + ds, so they need little or no repair. */
    private void proveBound(Point point, NewtonSystem.Step step) {
        double[] predicted = Vectors.plus(point.derivatives(), 1, Vectors.product(point.curvatures(), step.doses()));
        run.prove(new Certificate(run, point, point.curvatures())
                .bound(predicted, Vectors.plus(point.gradient(), 1, step.gradient())));
    }

    /** Each variable stops short of its own bound, so that one beamlet near 0 does not hold back the rest. */
    private Optional<Trial> searchLine(NewtonSystem.Step step, double[] descent, double mu) {
        double before = slacks.merit(doses, slacks.values(), mu);
        for (double length = 1; length > SHORTEST_STEP; length *= BACKTRACKING) {
            double[] next = new double[x.length];
            double logs = 0;
            for (int j = 0; j < x.length; j++) {
                next[j] = Math.max(Boundary.LEAST_SHARE_LEFT * x[j], x[j] + length * step.x()[j]);
                logs += used[j] ? StrictMath.log(next[j] / x[j]) : 0;
            }
            double[] reached = run.offer(next);
            double[] nextSlacks = slacks.trial(doses, step.doses(), length, reached, mu);
            double expected = Math.max(0, Vectors.dot(descent, Vectors.plus(next, -1, x)));
            double gain = before - slacks.merit(reached, nextSlacks, mu) + mu * logs;
            if (gain >= SUFFICIENT_DECREASE * expected - MERIT_ROUNDING * Math.abs(before)) {
                return Optional.of(new Trial(length, next, reached, nextSlacks));
            }
        }
        return Optional.empty();
    }

    /** Moves to the trial point. The multipliers take their whole Newton step. */
    private void accept(Trial trial, NewtonSystem.Step step, double mu) {
        Arrays.setAll(
                s, j -> used[j] ? Boundary.nextDual(s[j], (mu - s[j] * step.x()[j]) / x[j], trial.x()[j], mu) : 0);
        slacks.accept(doses, step.doses(), trial.slacks(), trial.doses(), mu);
        x = trial.x();
        doses = trial.doses();
        lastLength = trial.length();
    }

    private double complementarity() {
        return Vectors.dot(x, s) + slacks.complementarity(doses);
    }

    private HessianModel newModel(Point point) {
        return method == SolverSettings.Method.TRUE_HESSIAN
                ? new HessianModel.True(run.problem, run.parallel)
                : new HessianModel.Stored(
                        run.problem, point, used, method == SolverSettings.Method.BFGS_HESSIAN, run.parallel);
    }

    /** Raises each small entry to where the barrier balances its slope and the curvature of it and its neighbours. */
    private double[] inside(Point start, double mu) {
        double[] diagonal = Starts.typicalDiagonal(run, run.problem.penalties(), start.doses());
        double[] inside = new double[used.length];
        for (int j = 0; j < inside.length; j++) {
            if (used[j]) {
                double slope = Math.max(0, start.gradient()[j]) + Math.sqrt(OVERLAPPING_BEAMLETS * mu * diagonal[j]);
                inside[j] = Math.max(start.x()[j], mu / slope);
            }
        }
        return inside;
    }
}
