package org.beamwright.core.fluence;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.beamwright.core.fluence.dense.Preconditioner;
import org.beamwright.core.fluence.kernel.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The primal-dual interior-point method of the dissertation's section 2.5, with a line search, and with a true bound in
 * place of x^T s.
 */
final class InteriorPoint {
    private static final double LEAST_CENTRING = 0.1;
    private static final double OVERLAPPING_BEAMLETS = 10;
    private static final int PATIENCE = 30;

    /** A stored Hessian that leaves so much to conjugate gradients is built again. Powers near 1 need that. */
    private static final int PRODUCTS_OF_STALE_MODEL = 60;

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
    private double lastMu = Double.POSITIVE_INFINITY;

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
                double resistance =
                        Math.max(0, start.gradient()[j]) + Math.sqrt(OVERLAPPING_BEAMLETS * mu * diagonal[j]);
                inside[j] = Math.max(start.x()[j], mu / resistance);
            }
        }
        return inside;
    }

    /** Iterates until the run's gap is proved, x^T s is below a share of the objective, or nothing improves any more. */
    void iterate(double enoughShare) {
        double record = Double.POSITIVE_INFINITY;
        double leastComplementarity = record;
        int sinceRecord = 0;
        while (sinceRecord < PATIENCE && !run.proved() && run.mayIterate()) {
            step();
            if (lastLength > 0.4 && complementarity() < enoughShare * run.objective()) {
                return;
            }
            // The bound can stay at 0 for long while the method itself still advances.
            boolean closer = run.provedGap() < 0.99 * record;
            boolean deeper = complementarity() < 0.8 * leastComplementarity;
            record = closer ? run.provedGap() : record;
            leastComplementarity = deeper ? complementarity() : leastComplementarity;
            sinceRecord = closer || deeper ? 0 : sinceRecord + 1;
        }
    }

    private double complementarity() {
        return Vectors.dot(x, s) + slacks.complementarity(doses);
    }

    private void step() {
        // Were mu to follow a passing rise of the complementarity, each would feed the other.
        double mu = Math.min(lastMu, nextMu());
        lastMu = mu;
        Point point = slacks.linearise(run, x, doses, mu);
        double[] barrier = new double[x.length];
        double[] rhs = new double[x.length];
        Arrays.setAll(barrier, j -> used[j] ? s[j] / x[j] : Double.POSITIVE_INFINITY);
        Arrays.setAll(rhs, j -> used[j] ? mu / x[j] - point.gradient()[j] : 0);
        model = model == null ? newModel(point) : model;
        Preconditioner preconditioner = model.factorise(point, barrier);

        NewtonSystem.Step step = NewtonSystem.solve(run, point, barrier, preconditioner, rhs);
        if (step.products() > PRODUCTS_OF_STALE_MODEL) {
            model = null;
        }

        // The derivatives that the step predicts have the gradient s + ds, so they need little or no repair.
        double[] predicted = Vectors.plus(point.derivatives(), 1, Vectors.product(point.curvatures(), step.doses()));
        run.prove(new Certificate(run, point, point.curvatures())
                .bound(predicted, Vectors.plus(point.gradient(), 1, step.gradient())));
        move(step, rhs, mu);
    }

    /** Aims the lower, the longer the last step was, but not far below the gap asked for, which would only cost steps. */
    private double nextMu() {
        double now = complementarity();
        double centring = Math.max(LEAST_CENTRING, (1 - lastLength) * (1 - lastLength));
        double floor = 0.3 * Math.min(run.allowedGap(run.objective()), run.provedGap());
        return Math.max(centring * now, Math.min(now, floor)) / Math.max(1, inequalities);
    }

    /** Each variable stops short of its own bound, so that one beamlet near 0 does not hold back the rest. */
    private void move(NewtonSystem.Step step, double[] descent, double mu) {
        double before = slacks.merit(doses, slacks.values(), mu);
        for (lastLength = 1; lastLength > 1e-9; lastLength /= 2) {
            double[] next = new double[x.length];
            double logs = 0;
            for (int j = 0; j < x.length; j++) {
                next[j] = Math.max(Boundary.LEAST_SHARE_LEFT * x[j], x[j] + lastLength * step.x()[j]);
                logs += used[j] ? StrictMath.log(next[j] / x[j]) : 0;
            }
            double[] reached = run.offer(next);
            double[] nextSlacks = slacks.trial(doses, step.doses(), lastLength, reached, mu);
            double expected = Math.max(0, Vectors.dot(descent, Vectors.plus(next, -1, x)));
            double gain = before - slacks.merit(reached, nextSlacks, mu) + mu * logs;
            if (gain >= 1e-4 * expected - 1e-14 * Math.abs(before)) {
                Arrays.setAll(
                        s, j -> used[j] ? Boundary.nextDual(s[j], (mu - s[j] * step.x()[j]) / x[j], next[j], mu) : 0);
                slacks.accept(doses, step.doses(), nextSlacks, reached, mu);
                x = next;
                doses = reached;
                return;
            }
        }
    }
}
