package org.beamwright.core.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.beamwright.core.fluence.PenaltyTerms;
import org.beamwright.core.fluence.PhaseTerms;

/** Collects penalty terms, each on the summed dose of some phases. */
public final class Terms {
    private final int phases;
    private final Map<Integer, Columns> byPhaseMask = new TreeMap<>();

    /** The terms that come before these, which are not copied since most rounds change few. */
    private final List<Terms> earlier;

    Terms(int phases) {
        this(phases, List.of());
    }

    private Terms(int phases, List<Terms> earlier) {
        this.phases = phases;
        this.earlier = earlier;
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
            byPhaseMask
                    .computeIfAbsent(phaseMask, mask -> new Columns(1024))
                    .add(row, side, thresholdGy, weight, power);
        }
    }

    /** Adds a quadratic term on the total dose. */
    void add(int row, int side, double thresholdGy, double weight) {
        add(total(), row, side, thresholdGy, weight, 2);
    }

    /** Returns these terms with room for more. No more may be added to these. */
    Terms extended() {
        return new Terms(
                phases, Stream.concat(earlier.stream(), Stream.of(this)).toList());
    }

    /** Returns the terms with each threshold lowered by the dose that the matrix leaves out of its row. */
    List<PhaseTerms> lowered(List<double[]> missingGyByPhase) {
        Map<Integer, List<Columns>> all = new TreeMap<>();
        for (Terms part : extended().earlier) {
            part.byPhaseMask.forEach((mask, columns) ->
                    all.computeIfAbsent(mask, m -> new ArrayList<>()).add(columns));
        }
        List<PhaseTerms> terms = new ArrayList<>();
        all.forEach((mask, parts) -> {
            Columns joined =
                    new Columns(parts.stream().mapToInt(part -> part.size).sum());
            parts.forEach(joined::addAll);
            for (int phase = 0; phase < missingGyByPhase.size(); phase++) {
                if ((mask >> phase & 1) == 1) {
                    joined.lower(missingGyByPhase.get(phase));
                }
            }
            terms.add(new PhaseTerms(
                    mask, new PenaltyTerms(joined.row, joined.side, joined.thresholdGy, joined.weight, joined.power)));
        });
        return terms;
    }

    /** Leaves out the terms that these extend. */
    long bytes() {
        return byPhaseMask.values().stream().mapToLong(c -> 29L * c.row.length).sum();
    }

    private static final class Columns {
        int size;
        int[] row;
        byte[] side;
        double[] thresholdGy;
        double[] weight;
        double[] power;

        Columns(int capacity) {
            row = new int[capacity];
            side = new byte[capacity];
            thresholdGy = new double[capacity];
            weight = new double[capacity];
            power = new double[capacity];
        }

        void add(int newRow, int newSide, double newThresholdGy, double newWeight, double newPower) {
            if (size == row.length) {
                row = Arrays.copyOf(row, 2 * size);
                side = Arrays.copyOf(side, 2 * size);
                thresholdGy = Arrays.copyOf(thresholdGy, 2 * size);
                weight = Arrays.copyOf(weight, 2 * size);
                power = Arrays.copyOf(power, 2 * size);
            }
            row[size] = newRow;
            side[size] = (byte) newSide;
            thresholdGy[size] = newThresholdGy;
            weight[size] = newWeight;
            power[size++] = newPower;
        }

        /** There must be room for them. */
        void addAll(Columns more) {
            System.arraycopy(more.row, 0, row, size, more.size);
            System.arraycopy(more.side, 0, side, size, more.size);
            System.arraycopy(more.thresholdGy, 0, thresholdGy, size, more.size);
            System.arraycopy(more.weight, 0, weight, size, more.size);
            System.arraycopy(more.power, 0, power, size, more.size);
            size += more.size;
        }

        void lower(double[] missingGy) {
            for (int n = 0; n < size; n++) {
                thresholdGy[n] -= row[n] < missingGy.length ? missingGy[row[n]] : 0;
            }
        }
    }
}
