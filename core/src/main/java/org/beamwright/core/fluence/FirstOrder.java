package org.beamwright.core.fluence;

import java.util.ArrayList;
import java.util.List;

/** Drives the quasi-Newton method, either until it seems close to the optimum or until a bound proves that it is. */
final class FirstOrder {
    private static final int SHORTEST_WINDOW = 8;
    private static final int STEPS_PER_PREDICTION = 10;

    private final Run run;
    private Penalties terms;
    private QuasiNewton descent;

    FirstOrder(Run run, double[] start) {
        this.run = run;
        double[] doses = run.offer(start);
        Penalties exact = run.problem.penalties();
        terms = exact.needRounding() ? exact.rounded(run.objective() / exact.size()) : exact;
        descent = begin(start, doses);
    }

    private QuasiNewton begin(double[] x, double[] doses) {
        return new QuasiNewton(
                new Evaluator(run.problem, terms, run.parallel), x, Starts.typicalDiagonal(run, terms, doses));
    }

    /** Returns whether the objective seems within the run's gap, or the given relative one if that is looser. */
    boolean approach(double relativeGap) {
        while (true) {
            boolean settled = settle(relativeGap);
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
    private boolean settle(double relativeGap) {
        List<Double> values = new ArrayList<>(List.of(descent.value()));
        while (run.mayIterate()) {
            if (!descent.step()) {
                return allowedGap(relativeGap) >= QuasiNewton.NOISE * descent.value();
            }
            values.add(descent.value());
            int earlier = values.size() - 1 - Math.max(SHORTEST_WINDOW, values.size() / 3);
            if (earlier >= 0 && values.get(earlier) - descent.value() <= allowedGap(relativeGap)) {
                return true;
            }
        }
        return false;
    }

    /** Starts afresh with finer rounding if the present one costs too much of the gap. */
    private boolean refined(double[] doses, double gap) {
        if (terms.roundingLoss(doses) <= 0.3 * gap) {
            return false;
        }
        terms = terms.rounded(terms.rounding() / 4);
        descent = begin(descent.x(), doses);
        return true;
    }

    /** Goes on for at most so many steps, and tries for a bound whenever one is predicted to close the gap. */
    void prove(int steps) {
        Certificate model = certify(descent.x());
        SmoothedGradient smoothed = new SmoothedGradient(descent);
        double caution = 1;
        for (int step = 1; step <= steps && !run.proved() && run.mayIterate() && descent.step(); step++) {
            smoothed.update();
            if (step % STEPS_PER_PREDICTION == 0) {
                double predicted = model.predictedGap(smoothed.x(), smoothed.gradient());
                if (step % 50 == 0) {
                    run.log(
                            "value %.8g predicted %.2e raw %.2e",
                            descent.value(),
                            predicted / descent.value(),
                            model.predictedGap(descent.x(), descent.gradient()) / descent.value());
                }
                if (caution * predicted <= 0.95 * run.allowedGap(descent.value())) {
                    model = certify(smoothed.x());
                    caution *= 1.25;
                }
            }
        }
        run.offer(descent.x());
    }

    private Certificate certify(double[] x) {
        Point point = run.point(terms, x);
        Certificate certificate = new Certificate(run, point, terms.stiffnesses(point.doses()));
        run.prove(certificate.bound());
        run.log("certified");
        return certificate;
    }
}
