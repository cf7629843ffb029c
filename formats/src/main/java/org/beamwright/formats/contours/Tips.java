package org.beamwright.formats.contours;

import java.util.ArrayList;
import java.util.List;

/**
 * Closes a structure whose last contour is all but a point or a line. The surface is then known to end on that plane,
 * and the area grows as a power of the distance from it: 1/2 for a ridge, 1 for a dome, 2 for a cone. Slabs that meet
 * half way assume the power 1.
 */
final class Tips {
    /** An end contour with less than this share of its neighbour's area is a tip. */
    private static final double VANISHING = 0.01;

    private Tips() {}

    /** Returns the slabs, with the face between a tip and its neighbour moved to where it holds the right volume. */
    static List<Roi.Slab> closed(List<Roi.Slab> slabs) {
        List<Roi.Slab> closed = new ArrayList<>(slabs);
        int last = slabs.size() - 1;
        if (last >= 2) {
            moveFace(closed, 0, -growthMm(slabs.get(0), slabs.get(1), slabs.get(2)));
            moveFace(closed, last - 1, growthMm(slabs.get(last), slabs.get(last - 1), slabs.get(last - 2)));
        }
        return closed;
    }

    /** Returns how far the tip's neighbour reaches past half way; 0 unless three like slabs in a row taper to a tip. */
    private static double growthMm(Roi.Slab tip, Roi.Slab next, Roi.Slab third) {
        double stepMm = next.highMm() - next.lowMm();
        boolean even = Math.abs(Math.abs(third.lowMm() - tip.lowMm()) - 2 * stepMm) < 0.1 * stepMm
                && Math.abs(Math.abs(third.highMm() - tip.highMm()) - 2 * stepMm) < 0.1 * stepMm;
        double nextMm2 = areaMm2(next);
        double thirdMm2 = areaMm2(third);
        if (!even || areaMm2(tip) >= VANISHING * nextMm2 || thirdMm2 <= nextMm2) {
            return 0;
        }
        double power = Math.max(0.5, Math.min(2, StrictMath.log(thirdMm2 / nextMm2) / StrictMath.log(2)));
        return stepMm * (1 / (power + 1) - 0.5);
    }

    private static void moveFace(List<Roi.Slab> slabs, int below, double upMm) {
        Roi.Slab lower = slabs.get(below);
        Roi.Slab upper = slabs.get(below + 1);
        slabs.set(below, new Roi.Slab(lower.lowMm(), lower.highMm() + upMm, lower.polygons()));
        slabs.set(below + 1, new Roi.Slab(upper.lowMm() + upMm, upper.highMm(), upper.polygons()));
    }

    /** Holes count as filled: only the ratio of neighbouring areas is used. */
    private static double areaMm2(Roi.Slab slab) {
        return slab.polygons().stream().mapToDouble(Polygons::areaMm2).sum();
    }
}
