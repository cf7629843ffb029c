package org.beamwright.core.fluence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.beamwright.core.fluence.kernel.Span;
import org.beamwright.core.fluence.kernel.Tiles;
import org.beamwright.core.fluence.kernel.Vectors;

/**
 * The rows that hold a step between two beamlets at a squared cost. Changing their derivatives can cancel the rough part of any
 * gradient, at a loss to the bound that goes with that gradient's square. A repair through the doses loses in proportion to the gradient
 * and to the number of beams that overlap, which for arcs is too much.
 */
final class StepRows {
    /** Beside the steps' own stiffness. It leaves what is smooth across a whole beam to the doses, for which that is cheap. */
    private static final double RIDGE = 0.0005;

    private static final int PRODUCTS = 200;

    /** A row, whose first term charges a positive step and whose next a negative one. */
    private record Step(int term, int one, double oneEntry, int other, double otherEntry, double stiffness) {
        double slope(double[] change) {
            return stiffness * (oneEntry * change[one] + otherEntry * change[other]);
        }
    }

    /** A change of fluence that only the steps see, what it adds to the gradient, and what the bound loses by it. */
    record Repair(double[] change, double[] addedGradient, double loss) {}

    private final List<Step> steps = new ArrayList<>();
    private final double[] diagonal;

    StepRows(FluenceProblem problem) {
        diagonal = new double[problem.variables()];
        List<Span> bands = problem.matrix().bands();
        if (bands.size() == 1) {
            return;
        }
        Span band = bands.get(bands.size() - 1);
        SparseRows rows =
                InfluenceMatrix.of(band.panels().get(0).moved(-band.from(), 0)).toRows();
        Penalties terms = problem.penalties();
        for (PhaseGroup group : problem.phaseGroups()) {
            int first = Integer.numberOfTrailingZeros(group.phaseMask())
                    * problem.matrix().columns();
            for (int k = group.fromTerm(); k + 1 < group.toTerm() && Integer.bitCount(group.phaseMask()) == 1; k++) {
                int row = terms.row()[k] - band.from() * Tiles.HEIGHT;
                if (row >= 0 && rows.start()[row + 1] - rows.start()[row] == 2 && isSquare(terms, k)) {
                    int at = rows.start()[row];
                    add(new Step(
                            k,
                            first + rows.column()[at],
                            rows.value()[at],
                            first + rows.column()[at + 1],
                            rows.value()[at + 1],
                            2 * terms.weight()[k]));
                }
            }
        }
    }

    private static boolean isSquare(Penalties terms, int k) {
        return terms.row()[k] == terms.row()[k + 1]
                && terms.side()[k] > terms.side()[k + 1]
                && terms.power()[k] == 2
                && terms.power()[k + 1] == 2
                && terms.weight()[k] == terms.weight()[k + 1]
                && terms.threshold()[k] == terms.threshold()[k + 1];
    }

    private void add(Step step) {
        steps.add(step);
        diagonal[step.one] += step.stiffness * step.oneEntry * step.oneEntry;
        diagonal[step.other] += step.stiffness * step.otherEntry * step.otherEntry;
    }

    boolean isEmpty() {
        return steps.isEmpty();
    }

    /** Cancels, by conjugate gradients, what keeps x from being optimal. */
    Repair repair(double[] x, double[] gradient) {
        double[] change = new double[x.length];
        double[] residual = new double[x.length];
        Arrays.setAll(residual, j -> diagonal[j] > 0 ? -Math.min(gradient[j], x[j] * diagonal[j]) : 0);
        double[] direction = residual.clone();
        double size = Vectors.dot(residual, residual);
        for (int product = 0; product < PRODUCTS && size > 0; product++) {
            double[] image = Vectors.plus(times(direction), RIDGE, Vectors.product(diagonal, direction));
            double length = size / Vectors.dot(direction, image);
            Vectors.addScaled(change, length, direction);
            Vectors.addScaled(residual, -length, image);
            double nextSize = Vectors.dot(residual, residual);
            direction = Vectors.plus(residual, nextSize / size, direction);
            size = nextSize;
        }
        double[] added = times(change);
        return new Repair(change, added, Vectors.dot(change, added) / 2);
    }

    /** Returns the terms' derivatives after a repair. */
    double[] repaired(double[] derivatives, Repair repair) {
        double[] repaired = derivatives.clone();
        for (Step step : steps) {
            double slope = derivatives[step.term] + derivatives[step.term + 1] + step.slope(repair.change);
            repaired[step.term] = Math.max(0, slope);
            repaired[step.term + 1] = Math.min(0, slope);
        }
        return repaired;
    }

    /** Returns the terms' sensitivities, with each step's on the side that now has the derivative. */
    double[] following(double[] sensitivity, double[] derivatives) {
        double[] moved = sensitivity.clone();
        for (Step step : steps) {
            double both = sensitivity[step.term] + sensitivity[step.term + 1];
            moved[step.term] = derivatives[step.term] > 0 ? both : 0;
            moved[step.term + 1] = both - moved[step.term];
        }
        return moved;
    }

    /** Sets the values of the steps' terms to 0. */
    void clear(double[] perTerm) {
        steps.forEach(step -> Arrays.fill(perTerm, step.term, step.term + 2, 0));
    }

    private double[] times(double[] change) {
        double[] image = new double[change.length];
        for (Step step : steps) {
            double slope = step.slope(change);
            image[step.one] += slope * step.oneEntry;
            image[step.other] += slope * step.otherEntry;
        }
        return image;
    }
}
