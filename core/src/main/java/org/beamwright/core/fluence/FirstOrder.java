package org.beamwright.core.fluence;

import java.util.ArrayList;
import java.util.List;

/** Drives the quasi-Newton method, either until it seems close to the optimum or until a bound proves that it is. */
final class FirstOrder {
    private static final int SHORTEST_COLD_WINDOW = 11;
    private static final int FIRST_REFRESH = 8;
    private static final int SECOND_REFRESH = 64;
    private static final int REFRESH_GROWTH = 4;
    private static final int STEPS_PER_PREDICTION = 10;

    private final SolverRun run;
    private final boolean warm;
    private Penalties terms;
    private QuasiNewton descent;
    private int steps;
    private int nextRefresh;

    /** A warm start is one near the optimum. */
    FirstOrder(SolverRun run, double[] start, boolean warm) {
        this.run = run;
        this.warm = warm;
        double[] doses = run.offer(start);
        Penalties exact = run.problem.penalties();
        terms = !run.problem.isQuadratic() && exact.needRounding()
                ? exact.rounded(run.objective() / exact.size())
                : exact;
        descent = new QuasiNewton(run, terms, start, doses);
        // At a cold start, a metric would describe the wrong terms and soon be replaced.
        nextRefresh = warm ? SECOND_REFRESH : FIRST_REFRESH;
        if (warm) {
            descent.refresh(doses);
        }
    }

    private boolean step() {
        if (++steps == nextRefresh) {
            nextRefresh = Math.max(SECOND_REFRESH, REFRESH_GROWTH * steps);
            double[] doses = run.offer(descent.x());
            if (run.problem.isQuadratic()) {
                descent.refresh(doses);
            } else {
                // Other powers change their curvature as they go, so the variables need new units too.
                restart(doses);
            }
        }
        return descent.step();
    }

    private void restart(double[] doses) {
        descent = new QuasiNewton(run, terms, descent.x(), doses);
        descent.refresh(doses);
    }

    /** Returns whether the objective seems within the run's gap, or the given relative one if that is looser. */
    boolean approach(double relativeGap) {
        boolean settled = approach(relativeGap, 0);
        // Each finer rounding restarts the descent, which then pauses long before it has arrived.
        boolean confirm = terms.rounding() > 0 && run.settings.method() == SolverSettings.Method.FIRST_ORDER;
        return (settled && confirm) ? approach(relativeGap, steps) : settled;
    }

    private boolean approach(double relativeGap, int leastWindow) {
        while (true) {
            boolean settled = settle(relativeGap, leastWindow);
            double[] doses = run.offer(descent.x());
            if (!settled || !refined(doses, allowedGap(relativeGap))) {
                return settled;
            }
        }
    }

    private double allowedGap(double relativeGap) {
        return Math.max(run.allowedGap(descent.value()), relativeGap * descent.value());
    }

    /** The error falls about as a power of the step count, so what is left is near what the last steps gained. */
    private boolean settle(double relativeGap, int leastWindow) {
        List<Double> values = new ArrayList<>(List.of(descent.value()));
        while (run.mayIterate()) {
            if (!step()) {
                return allowedGap(relativeGap) >= QuasiNewton.NOISE * descent.value();
            }
            values.add(descent.value());
            int window = Math.max(Math.max(leastWindow, shortestWindow(relativeGap)), values.size() / 4);
            int earlier = values.size() - 1 - window;
            if (earlier >= 0 && values.get(earlier) - descent.value() <= allowedGap(relativeGap)) {
                return true;
            }
        }
        return false;
    }

    /** A warm start gains as slowly as the last steps of a cold one, so it is judged over as many: 14 for 0.1 %. */
    private int shortestWindow(double relativeGap) {
        double tightness = descent.value() / allowedGap(relativeGap);
        return warm ? (int) Math.max(7, Math.min(40, 2.5 * Math.sqrt(Math.sqrt(tightness)))) : SHORTEST_COLD_WINDOW;
    }

    /** Starts afresh with finer rounding if the present one costs too much of the gap. */
    private boolean refined(double[] doses, double gap) {
        if (terms.roundingLoss(doses) <= 0.3 * gap) {
            return false;
        }
        terms = terms.rounded(terms.rounding() / 4);
        restart(doses);
        return true;
    }

    /** Goes on for at most so many steps, and tries for a bound whenever one is predicted to close the gap. */
    void prove(int limit) {
        StepRows stepRows = new StepRows(run.problem);
        Certificate model = certify(descent.x(), stepRows);
        SmoothedGradient smoothed = new SmoothedGradient(descent);
        double safetyFactor = 1;
        int nextPrediction = STEPS_PER_PREDICTION;
        for (int step = 1; step <= limit && !run.proved() && run.mayIterate() && step(); step++) {
            smoothed = smoothed.follows(descent) ? smoothed : new SmoothedGradient(descent);
            smoothed.update();
            if (step == nextPrediction) {
                nextPrediction += Math.max(STEPS_PER_PREDICTION, step / 10);
                double predicted = model.predictedGap(smoothed.x(), smoothed.gradient(), stepRows);

                if (safetyFactor * predicted <= 0.95 * run.allowedGap(descent.value())) {
                    model = certify(smoothed.x(), stepRows);
                    safetyFactor *= 1.25;
                }
            }
        }
        run.offer(descent.x());
    }

    private Certificate certify(double[] x, StepRows stepRows) {
        Point point = run.point(terms, x);
        Certificate certificate = new Certificate(run, point, terms.stiffnesses(point.doses()));
        run.prove(certificate.bound(stepRows));

        return certificate;
    }
}
