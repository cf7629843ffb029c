package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Pictures a set as the sum of a bump on the sphere for each beam, with a smaller bump opposite, and measures the
 * distance between those sums. So it wraps around and ignores order. Beams at an angle a overlap by cos(a/2)^2m +
 * opposed * sin(a/2)^2m, which is positive definite: a polynomial in cos a with no negative coefficient.
 */
final class DirectionMetric implements Metric {
    private static final double[] NONE = {};

    private final SearchSpace space;
    private final int squarings;
    private final double opposed;
    private final List<int[]> samples = new ArrayList<>();
    private double[] sampleNorms = {};
    /** For each candidate, its overlap with every sample; brought up to date when it is used. */
    private final double[][] overlaps;

    /** The exponent m is 2 to the power of squarings; opposed lies in [0, 1]. */
    DirectionMetric(SearchSpace space, int squarings, double opposed) {
        this.space = space;
        this.squarings = squarings;
        this.opposed = opposed;
        overlaps = new double[space.candidates().size()][];
        Arrays.fill(overlaps, NONE);
    }

    @Override
    public void add(int[] sample) {
        sampleNorms = Arrays.copyOf(sampleNorms, samples.size() + 1);
        sampleNorms[samples.size()] = squaredNorm(sample);
        samples.add(sample);
    }

    @Override
    public double[] squaredDistances(int[] set) {
        double[] squares = sampleNorms.clone();
        double share = squaredNorm(set) / set.length;
        for (int beam : set) {
            double[] overlap = overlapsOf(beam);
            for (int n = 0; n < squares.length; n++) {
                squares[n] += share - 2 * overlap[n];
            }
        }
        return squares;
    }

    /** The triangle inequality, beam by beam. */
    @Override
    public double squaredReach(int[] centre, int[][] members) {
        double reach = 0;
        for (int slot = 0; slot < centre.length; slot++) {
            double least = 1;
            for (int member : members[slot]) {
                least = member == centre[slot] ? least : Math.min(least, overlap(centre[slot], member));
            }
            reach += Math.sqrt(2 - 2 * least);
        }
        return reach * reach;
    }

    private double[] overlapsOf(int beam) {
        int known = overlaps[beam].length;
        if (known < samples.size()) {
            overlaps[beam] = Arrays.copyOf(overlaps[beam], samples.size());
            for (int n = known; n < samples.size(); n++) {
                for (int other : samples.get(n)) {
                    overlaps[beam][n] += overlap(beam, other);
                }
            }
        }
        return overlaps[beam];
    }

    private double squaredNorm(int[] set) {
        double sum = set.length;
        for (int slot = 1; slot < set.length; slot++) {
            for (int earlier = 0; earlier < slot; earlier++) {
                sum += 2 * overlap(set[slot], set[earlier]);
            }
        }
        return sum;
    }

    private double overlap(int one, int other) {
        double cosine = space.direction(one).dot(space.direction(other));
        double along = (1 + cosine) / 2;
        double against = 1 - along;
        for (int n = 0; n < squarings; n++) {
            // Cut off above the subnormal numbers, which are slow.
            along = along < 1e-30 ? 0 : along * along;
            against = against < 1e-30 ? 0 : against * against;
        }
        return along + opposed * against;
    }
}
