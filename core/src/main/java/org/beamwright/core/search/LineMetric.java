package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.List;
import org.beamwright.core.geometry.Beam;

/** The dissertation's distance: gantry and couch angles, in turns, as coordinates on straight lines. */
final class LineMetric implements Metric {
    private final List<Beam> candidates;
    private final List<int[]> samples = new ArrayList<>();

    LineMetric(SearchSpace space) {
        candidates = space.candidates();
    }

    @Override
    public void add(int[] sample) {
        samples.add(sample);
    }

    @Override
    public double[] squaredDistances(int[] set) {
        double[] squares = new double[samples.size()];
        for (int n = 0; n < squares.length; n++) {
            for (int slot = 0; slot < set.length; slot++) {
                squares[n] += squaredDistance(set[slot], samples.get(n)[slot]);
            }
        }
        return squares;
    }

    @Override
    public double squaredReach(int[] centre, int[][] members) {
        double sum = 0;
        for (int slot = 0; slot < centre.length; slot++) {
            double furthest = 0;
            for (int member : members[slot]) {
                furthest = Math.max(furthest, squaredDistance(centre[slot], member));
            }
            sum += furthest;
        }
        return sum;
    }

    private double squaredDistance(int one, int other) {
        double gantry = (candidates.get(one).gantryDeg() - candidates.get(other).gantryDeg()) / 360;
        double couch = (candidates.get(one).couchDeg() - candidates.get(other).couchDeg()) / 360;
        return gantry * gantry + couch * couch;
    }
}
