package org.beamwright.core.fluence;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The interior-point method's view of the terms. A power below 2 is not smooth at its threshold, so it is charged on a
 * slack u with u >= 0 and u >= excess. The slacks are eliminated term by term, which leaves the Newton system its size.
 */
final class Slacks {
    private final Penalties terms;
    /** The terms that have a slack; the other arrays here run parallel to this one. */
    private final int[] term;

    private final double[] dualOfExcess;
    private final double[] dualOfZero;
    private double[] u;

    Slacks(Penalties terms, double[] doses, double mu) {
        this.terms = terms;
        term = IntStream.range(0, terms.size())
                .filter(k -> terms.power()[k] < 2)
                .toArray();
        u = new double[term.length];
        dualOfExcess = new double[term.length];
        dualOfZero = new double[term.length];
        for (int i = 0; i < term.length; i++) {
            double excess = excess(i, doses);
            double room = 2 * mu / terms.slope(term[i], Math.max(excess, terms.excessCosting(term[i], mu)));
            u[i] = Math.max(0, excess) * (1 + 1e-12) + room;
            dualOfExcess[i] = mu / (u[i] - excess);
            dualOfZero[i] = mu / u[i];
        }
    }

    static int inequalities(Penalties terms) {
        return 2 * (int) Arrays.stream(terms.power()).filter(power -> power < 2).count();
    }

    double[] values() {
        return u;
    }

    private double excess(int i, double[] doses) {
        return terms.excess(term[i], doses[term[i]]);
    }

    double complementarity(double[] doses) {
        double sum = 0;
        for (int i = 0; i < u.length; i++) {
            sum += dualOfExcess[i] * (u[i] - excess(i, doses)) + dualOfZero[i] * u[i];
        }
        return sum;
    }

    /** One slack's Newton equation: (above + own) du = residual + above * d(excess). */
    private record Equation(double gap, double above, double own, double residual) {
        double step(double excessChange) {
            return (residual + above * excessChange) / (above + own);
        }

        double dualOfExcess(double mu, double excessChange) {
            return mu / gap + above * (own * excessChange - residual) / (above + own);
        }
    }

    private Equation equation(int i, double[] doses, double mu) {
        double gap = u[i] - excess(i, doses);
        double own = terms.curvature(term[i], u[i]) + dualOfZero[i] / u[i];
        return new Equation(gap, dualOfExcess[i] / gap, own, mu / gap + mu / u[i] - terms.slope(term[i], u[i]));
    }

    /** Returns the point with the derivatives and curvatures that remain when the slacks are eliminated. */
    Point linearise(SolverRun run, double[] x, double[] doses, double mu) {
        double[] derivatives = terms.derivatives(doses);
        double[] curvatures = terms.curvatures(doses);
        for (int i = 0; i < u.length; i++) {
            Equation equation = equation(i, doses, mu);
            derivatives[term[i]] = terms.side()[term[i]] * equation.dualOfExcess(mu, 0);
            curvatures[term[i]] = 1 / (1 / equation.above + 1 / equation.own);
        }
        return new Point(x, doses, derivatives, curvatures, run.problem.gradient(derivatives, run.parallel));
    }

    /** Returns the slacks after part of a Newton step, each kept clear of its bounds at the doses really reached. */
    double[] trial(double[] doses, double[] doseStep, double length, double[] reached, double mu) {
        double[] next = new double[u.length];
        for (int i = 0; i < u.length; i++) {
            Equation equation = equation(i, doses, mu);
            double newton = u[i] + length * equation.step(terms.side()[term[i]] * doseStep[term[i]]);
            double clear = Math.nextUp(excess(i, reached) + Boundary.LEAST_SHARE_LEFT * equation.gap);
            next[i] = Math.max(newton, Math.max(Boundary.LEAST_SHARE_LEFT * u[i], clear));
        }
        return next;
    }

    /** Returns the cost of all terms plus the slacks' barrier. */
    double merit(double[] doses, double[] slacks, double mu) {
        double sum = 0;
        int i = 0;
        for (int k = 0; k < doses.length; k++) {
            double excess = terms.excess(k, doses[k]);
            if (i < term.length && term[i] == k) {
                sum += terms.exactCost(k, slacks[i]) - mu * StrictMath.log(slacks[i] * (slacks[i] - excess));
                i++;
            } else {
                sum += terms.exactCost(k, excess);
            }
        }
        return sum;
    }

    void accept(double[] doses, double[] doseStep, double[] next, double[] reached, double mu) {
        for (int i = 0; i < u.length; i++) {
            Equation equation = equation(i, doses, mu);
            double change = terms.side()[term[i]] * doseStep[term[i]];
            dualOfExcess[i] = Boundary.nextDual(
                    dualOfExcess[i], equation.dualOfExcess(mu, change), next[i] - excess(i, reached), mu);
            dualOfZero[i] =
                    Boundary.nextDual(dualOfZero[i], (mu - dualOfZero[i] * equation.step(change)) / u[i], next[i], mu);
        }
        u = next;
    }
}
