package org.beamwright.core.delivery;

import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.machine.LeafLayer;

/**
 * One layer of leaves that travel along x, and the limits on its segments: all that a plan on a generic {@link Machine}
 * needs to be told. Lengths are projected to the isocentre plane.
 *
 * @param leafEdgesMm the borders of the leaf pairs along y, ascending
 * @param transmission the share of fluence that passes a leaf
 * @param minSegmentAreaMm2 the smallest opening that a segment may have
 * @param minSegmentMu the fewest monitor units that a segment may have in one fraction
 * @param maxSegments the most segments that a beam may have
 */
public record Mlc(
        double[] leafEdgesMm, double transmission, double minSegmentAreaMm2, double minSegmentMu, int maxSegments) {
    public static final int MAX_LEAF_PAIRS = 400;
    public static final int SEGMENT_LIMIT = 200;

    public Mlc {
        require(
                leafEdgesMm.length >= 2 && leafEdgesMm.length <= MAX_LEAF_PAIRS + 1,
                "1 to " + MAX_LEAF_PAIRS + " leaf pairs");
        for (int leaf = 1; leaf < leafEdgesMm.length; leaf++) {
            double widthMm = leafEdgesMm[leaf] - leafEdgesMm[leaf - 1];
            require(widthMm >= 1 && widthMm <= 50, "leaves that are 1 to 50 mm wide");
        }
        require(transmission >= 0 && transmission <= 0.1, "a transmission from 0 to 0.1");
        require(minSegmentAreaMm2 >= 0 && minSegmentAreaMm2 <= 10_000, "a smallest segment of 0 to 10000 mm2");
        require(minSegmentMu >= 0 && minSegmentMu <= 100, "a smallest segment of 0 to 100 MU");
        require(
                maxSegments >= 1 && maxSegments <= SEGMENT_LIMIT,
                "a cap of 1 to " + SEGMENT_LIMIT + " segments a beam");
    }

    /** Returns 80 pairs of 5 mm leaves with 1 % transmission, and up to 20 segments of at least 2 cm² and 2 MU. */
    public static Mlc standard() {
        return new Mlc(IntStream.rangeClosed(-40, 40).mapToDouble(n -> 5.0 * n).toArray(), 0.01, 200, 2, 20);
    }

    public int leafPairs() {
        return leafEdgesMm.length - 1;
    }

    public LeafLayer layer() {
        return new LeafLayer(leafEdgesMm, transmission);
    }

    public SegmentLimits limits() {
        return new SegmentLimits(minSegmentAreaMm2, minSegmentMu, maxSegments);
    }

    private static void require(boolean holds, String need) {
        if (!holds) {
            throw new InputException("an MLC needs " + need);
        }
    }
}
