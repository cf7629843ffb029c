package org.beamwright.core.delivery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.objective.Knobs;

/**
 * Fits a few segments to a fluence map by least squares. Given its monitor units, a segment's best opening in each leaf
 * row is a maximum-sum run of columns; segments are added greedily, then each is refitted in turn against the others.
 */
final class Sequencer {
    private static final int LEVELS_TRIED = 12;
    private static final int REFITS = 30;

    /** A later segment can add fluence but never remove it, so overshoot is dear at first. */
    private static final double FIRST_OVERSHOOT_COST = Knobs.get("overshoot", 30);

    private final LeafRows rows;
    private final double leastMu;
    private final double[][] residual;
    private final List<Aperture> apertures = new ArrayList<>();

    private Sequencer(LeafRows rows, double[] x, int offset, double leastMu) {
        this.rows = rows;
        this.leastMu = leastMu;
        residual = IntStream.range(0, rows.count())
                .mapToObj(row -> rows.profile(row, x, offset))
                .toArray(double[][]::new);
    }

    static List<Aperture> fit(LeafRows rows, double[] x, int offset, double leastMu, int maxSegments) {
        Sequencer sequencer = new Sequencer(rows, x, offset, leastMu);
        for (int segment = 0; segment < maxSegments; segment++) {
            sequencer.addBest();
        }
        for (int refit = 1; refit <= REFITS; refit++) {
            double overshootCost = 1 + (FIRST_OVERSHOOT_COST - 1) * StrictMath.pow(0.7, refit);
            sequencer.apertures.forEach(aperture -> sequencer.refit(aperture, overshootCost));
        }
        return sequencer.apertures;
    }

    private void addBest() {
        double mu =
                Arrays.stream(residual).flatMapToDouble(Arrays::stream).max().orElse(0);
        Aperture best = null;
        double bestGain = 0;
        for (int level = 0; level < LEVELS_TRIED; level++, mu *= 0.72) {
            Aperture trial = new Aperture(rows.count());
            trial.mu = Math.max(leastMu, mu);
            double gain = open(trial, FIRST_OVERSHOOT_COST);
            if (gain > bestGain) {
                best = trial;
                bestGain = gain;
            }
        }
        if (best != null) {
            apertures.add(best);
            addToResidual(best, -1);
        }
    }

    private void refit(Aperture aperture, double overshootCost) {
        addToResidual(aperture, 1);
        open(aperture, overshootCost);
        double sum = 0;
        double weights = 0;
        for (int row = 0; row < residual.length; row++) {
            for (int column = (int) aperture.left[row]; column < aperture.right[row]; column++) {
                double weight = residual[row][column] < aperture.mu ? overshootCost : 1;
                sum += weight * residual[row][column];
                weights += weight;
            }
        }
        aperture.mu = Math.max(leastMu, weights > 0 ? sum / weights : aperture.mu / 2);
        addToResidual(aperture, -1);
    }

    /** Sets each row's best opening and returns by how much they lower the squared error. */
    private double open(Aperture aperture, double overshootCost) {
        double total = 0;
        for (int row = 0; row < residual.length; row++) {
            double best = 0;
            double run = 0;
            int runStart = 0;
            aperture.left[row] = 0;
            aperture.right[row] = 0;
            for (int column = 0; column < rows.columns(); column++) {
                double before = residual[row][column];
                run += cost(before, overshootCost) - cost(before - aperture.mu, overshootCost);
                if (run <= 0 || !rows.isUsable(row, column)) {
                    run = 0;
                    runStart = column + 1;
                } else if (run > best) {
                    best = run;
                    aperture.left[row] = runStart;
                    aperture.right[row] = column + 1;
                }
            }
            total += best;
        }
        return total;
    }

    private static double cost(double error, double overshootCost) {
        return error * error * (error < 0 ? overshootCost : 1);
    }

    private void addToResidual(Aperture aperture, int sign) {
        for (int row = 0; row < residual.length; row++) {
            for (int column = (int) aperture.left[row]; column < aperture.right[row]; column++) {
                residual[row][column] += sign * aperture.mu;
            }
        }
    }
}
