package org.beamwright.core.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.beamwright.core.fluence.PenaltyTerms;
import org.beamwright.core.fluence.PhaseTerms;

/** Collects penalty terms, each on the summed dose of some phases. */
public final class Terms {
    private final int phases;
    private final Map<Integer, Columns> byPhaseMask = new TreeMap<>();

    Terms(int phases) {
        this.phases = phases;
    }

    int phases() {
        return phases;
    }

    /** The mask of all phases: the total dose. */
    int total() {
        return (1 << phases) - 1;
    }

    void add(int phaseMask, int row, int side, double thresholdGy, double weight, double power) {
        if (weight > 0) {
            byPhaseMask.computeIfAbsent(phaseMask, mask -> new Columns()).add(row, side, thresholdGy, weight, power);
        }
    }

    /** Adds a quadratic term on the total dose. */
    void add(int row, int side, double thresholdGy, double weight) {
        add(total(), row, side, thresholdGy, weight, 2);
    }

    Terms copy() {
        Terms copy = new Terms(phases);
        byPhaseMask.forEach((mask, columns) -> copy.byPhaseMask.put(mask, columns.copy()));
        return copy;
    }

    /** Returns the terms with each threshold lowered by the dose that the matrix leaves out of its row. */
    List<PhaseTerms> lowered(List<double[]> missingGyByPhase) {
        List<PhaseTerms> terms = new ArrayList<>();
        byPhaseMask.forEach((mask, c) -> {
            double[] thresholdGy = Arrays.copyOf(c.thresholdGy, c.size);
            for (int phase = 0; phase < missingGyByPhase.size(); phase++) {
                double[] missingGy = missingGyByPhase.get(phase);
                for (int n = 0; n < c.size && (mask >> phase & 1) == 1; n++) {
                    thresholdGy[n] -= c.row[n] < missingGy.length ? missingGy[c.row[n]] : 0;
                }
            }
            terms.add(new PhaseTerms(
                    mask,
                    new PenaltyTerms(
                            Arrays.copyOf(c.row, c.size),
                            Arrays.copyOf(c.side, c.size),
                            thresholdGy,
                            Arrays.copyOf(c.weight, c.size),
                            Arrays.copyOf(c.power, c.size))));
        });
        return terms;
    }

    long bytes() {
        return byPhaseMask.values().stream().mapToLong(c -> 29L * c.row.length).sum();
    }

    private static final class Columns {
        int size;
        int[] row = new int[1024];
        byte[] side = new byte[1024];
        double[] thresholdGy = new double[1024];
        double[] weight = new double[1024];
        double[] power = new double[1024];

        Columns copy() {
            Columns copy = new Columns();
            copy.take(this, size + size / 2 + 1);
            return copy;
        }

        private void take(Columns from, int capacity) {
            size = from.size;
            row = Arrays.copyOf(from.row, capacity);
            side = Arrays.copyOf(from.side, capacity);
            thresholdGy = Arrays.copyOf(from.thresholdGy, capacity);
            weight = Arrays.copyOf(from.weight, capacity);
            power = Arrays.copyOf(from.power, capacity);
        }

        void add(int newRow, int newSide, double newThresholdGy, double newWeight, double newPower) {
            if (size == row.length) {
                take(this, 2 * size);
            }
            row[size] = newRow;
            side[size] = (byte) newSide;
            thresholdGy[size] = newThresholdGy;
            weight[size] = newWeight;
            power[size++] = newPower;
        }
    }
}
