package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Beam;

/** Finds the set of greatest acquisition by opening boxes, the most promising first (Aleman 2007, 3.6.2.3). */
final class BranchAndBound {
    private record Bounded(Box box, double bound) {}

    private BranchAndBound() {}

    /** Returns whether the acquisition's best set is proved the best of the space; false if the cap came first. */
    static boolean maximise(Acquisition acquisition, SearchSpace space, List<Box> regions, int maxBoxes) {
        if (regions.size() > maxBoxes) {
            return false;
        }
        Queue<Bounded> open = new PriorityQueue<>(Comparator.comparingDouble(bounded -> -bounded.bound()));
        regions.forEach(box -> open.add(new Bounded(box, acquisition.bound(box))));
        // A point is never opened: its bound is its value, which has been offered.
        for (int opened = 0; !open.isEmpty() && open.element().bound() > acquisition.bestScore(); opened++) {
            if (opened == maxBoxes) {
                return false;
            }
            Bounded parent = open.remove();
            for (Box half : parent.box().bisect(space.candidates())) {
                open.add(new Bounded(half, Math.min(parent.bound(), acquisition.bound(half))));
            }
        }
        return true;
    }

    /** Cuts the space at the samples. Its coordinates are those axes on which the candidates differ. */
    static List<Box> initialRegions(SearchSpace space, SurfaceSettings.InitialRegions scheme, List<int[]> samples) {
        Box whole = Box.whole(space);
        List<Beam> candidates = space.candidates();
        int[] axes = IntStream.range(0, 2 * space.free())
                .filter(axis -> whole.range(candidates, axis).getMax()
                        > whole.range(candidates, axis).getMin())
                .toArray();
        IntStream coordinates = switch (scheme) {
            case NONE -> IntStream.empty();
            case FIRST -> IntStream.of(0);
            case SECOND -> IntStream.of(1);
            case BOTH -> IntStream.of(0, 1);
        };
        List<Box> regions = List.of(whole);
        for (int axis :
                coordinates.filter(n -> n < axes.length).map(n -> axes[n]).toArray()) {
            double[] cutsDeg = samples.stream()
                    .mapToDouble(sample -> Box.angleDeg(candidates.get(sample[axis / 2]), axis))
                    .sorted()
                    .distinct()
                    .toArray();
            regions = regions.stream()
                    .flatMap(box -> slices(box, candidates, axis, cutsDeg).stream())
                    .toList();
        }
        return regions;
    }

    private static List<Box> slices(Box box, List<Beam> candidates, int axis, double[] ascendingCutsDeg) {
        List<Box> slices = new ArrayList<>(List.of(box));
        for (double cutDeg : ascendingCutsDeg) {
            slices.addAll(slices.remove(slices.size() - 1).cut(candidates, axis, cutDeg));
        }
        return slices;
    }
}
