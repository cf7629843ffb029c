package org.beamwright.core.fluence;

import java.util.Arrays;
import java.util.function.Supplier;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.kernel.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Lower bounds by weak duality. Give each term a derivative y that its cost can have. If A^T y is nowhere negative, the
 * optimum is at least minus the sum of the terms' conjugates at y. The derivatives at a nearly optimal point nearly
 * qualify, and are repaired here. A bound is returned only after that test has passed, in double precision and for
 * every beamlet, so nothing else in any solver can make it wrong.
 */
final class Certificate {
    private static final int MAX_ROUNDS = 12;
    private static final int FIRST_ROUNDS = 2;

    /** A term that is not active has this share of its stiffness in a repair, so that it serves only beamlets that reach no other. */
    private static final double IDLE_SHARE = 1e-3;

    /** How far each term's derivative moves for a change of its dose, and each beamlet's gradient then for a change of its fluence. */
    private record Response(double[] byDose, double[] diagonal) {}

    private final FluenceProblem problem;
    private final Penalties terms;
    private final Parallel parallel;
    private final Point point;
    /** How far each term's derivative moves for a change of its dose in a repair. */
    private final double[] sensitivity;

    private final double[] diagonal;
    /** The change of the gradient when all doses grow in proportion. */
    private final double[] growthGradient;

    private @Nullable Response throughDoses;

    Certificate(SolverRun run, Point point, double[] sensitivity) {
        this.problem = run.problem;
        this.terms = problem.penalties();
        this.parallel = run.parallel;
        this.point = point;
        this.sensitivity = sensitivity;
        diagonal = problem.diagonal(sensitivity, parallel);
        growthGradient = problem.gradient(Vectors.product(sensitivity, point.doses()), parallel);
    }

    /** Predicts, with no pass over the matrix, the gap that would be proved at a nearby x with this gradient. */
    double predictedGap(double[] x, double[] gradient, StepRows steps) {
        double plain = predictedGap(x, gradient);
        return steps.isEmpty() ? plain : Math.min(plain, predictedGap(x, gradient, steps.repair(x, gradient)));
    }

    private double predictedGap(double[] x, double[] gradient, StepRows.Repair repair) {
        return repair.loss() + predictedGap(x, Vectors.plus(gradient, 1, repair.addedGradient()));
    }

    private double predictedGap(double[] x, double[] gradient) {
        double growth = bestGrowth(x, gradient);
        double gap = 0;
        for (int j = 0; j < x.length; j++) {
            double grown = gradient[j] + growth * growthGradient[j];
            gap += x[j] * grown + Math.max(0, -grown) * repairCost(j);
        }
        return gap;
    }

    /** Returns a bound from the derivatives at this certificate's point, or 0. */
    double bound(StepRows steps) {
        if (steps.isEmpty()) {
            return bound(point.derivatives(), point.gradient());
        }
        Supplier<Response> last = () -> throughDoses(steps);
        StepRows.Repair repair = steps.repair(point.x(), point.gradient());
        if (predictedGap(point.x(), point.gradient(), repair) < predictedGap(point.x(), point.gradient())) {
            double[] y = steps.repaired(point.derivatives(), repair);
            double bound = bound(
                    y,
                    Vectors.plus(point.gradient(), 1, repair.addedGradient()),
                    new Response(steps.following(sensitivity, y), diagonal),
                    last);
            if (bound > 0) {
                return bound;
            }
        }
        return bound(point.derivatives(), point.gradient(), new Response(sensitivity, diagonal), last);
    }

    /** Returns a bound from any derivatives, given roughly their gradient, or 0 if they cannot be repaired. */
    double bound(double[] derivatives, double[] roughGradient) {
        Response plain = new Response(sensitivity, diagonal);
        return bound(derivatives, roughGradient, plain, () -> plain);
    }

    /**
     * Through the steps, one beamlet's repair undoes its neighbour's, and a few beamlets can pass the fault around for ever. A dose's row has no
     * negative entry, so a repair through the doses alone ends it.
     */
    private Response throughDoses(StepRows steps) {
        if (throughDoses != null) {
            return throughDoses;
        }
        double[] byDose = sensitivity.clone();
        for (int k = 0; k < byDose.length; k++) {
            if (byDose[k] == 0 && terms.side()[k] > 0) {
                byDose[k] = IDLE_SHARE * terms.typicalStiffness(k, point.doses()[k]);
            }
        }
        steps.clear(byDose);
        throughDoses = new Response(byDose, problem.diagonal(byDose, parallel));
        return throughDoses;
    }

    private double bound(double[] derivatives, double[] roughGradient, Response first, Supplier<Response> last) {
        double[] y = derivatives.clone();
        double[] growth = Vectors.scaled(bestGrowth(point.x(), roughGradient), point.doses());
        shift(y, first.byDose, growth);
        double overshoot = 1.02;
        Response response = first;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double[] gradient = problem.gradient(y, parallel);
            if (Arrays.stream(gradient).allMatch(slope -> slope >= 0)) {
                return dualValue(y);
            }
            if (round == FIRST_ROUNDS) {
                response = last.get();
            }
            double[] extra = new double[gradient.length];
            for (int j = 0; j < extra.length; j++) {
                extra[j] = gradient[j] < 0 && response.diagonal[j] > 0
                        ? -overshoot * gradient[j] / response.diagonal[j]
                        : 0;
            }
            shift(y, response.byDose, problem.doses(extra, parallel));
            overshoot *= 1.5 + round;
            // Through signed rows, one beamlet's repair can undo its neighbour's without end.
            if (round >= FIRST_ROUNDS) {
                shift(y, response.byDose, growth);
            }
        }
        return 0;
    }

    /** What it adds to the gap to raise one beamlet's gradient by 1 through its own rows. */
    private double repairCost(int j) {
        return diagonal[j] > 0 ? Math.max(0, growthGradient[j]) / diagonal[j] : 0;
    }

    /** Growing all doses mends many beamlets at once and costs for all; this finds where that stops paying. */
    private double bestGrowth(double[] x, double[] gradient) {
        double cost = Vectors.dot(x, growthGradient);
        double low = 1e-30;
        double high = 1;
        while (high > 1.05 * low) {
            double growth = Math.sqrt(low * high);
            double saving = 0;
            for (int j = 0; j < x.length; j++) {
                if (gradient[j] + growth * growthGradient[j] < 0) {
                    saving += growthGradient[j] * repairCost(j);
                }
            }
            if (saving > cost) {
                low = growth;
            } else {
                high = growth;
            }
        }
        return low;
    }

    /** Moves derivatives as a change of dose would, and keeps each within what its term allows. */
    private void shift(double[] y, double[] byDose, double[] doseChange) {
        for (int k = 0; k < y.length; k++) {
            double slope = terms.side()[k] * (y[k] + byDose[k] * doseChange[k]);
            y[k] = terms.side()[k] * Math.min(terms.steepest(k), Math.max(0, slope));
        }
    }

    private double dualValue(double[] y) {
        double sum = 0;
        double gross = 0;
        for (int k = 0; k < y.length; k++) {
            double conjugate = terms.conjugate(k, Math.abs(y[k]));
            sum -= conjugate;
            gross += Math.abs(conjugate);
        }
        // The allowance covers rounding in the sums, here and in the test.
        double bound = sum - 1e-13 * gross;
        return bound > 0 ? bound : 0;
    }
}
