package org.beamwright.core.machine;

import java.util.Arrays;

/**
 * Two banks of leaves that travel along x. Lengths are projected to the isocentre plane.
 *
 * @param edgesMm the borders of the leaf pairs along y, ascending
 * @param transmission the share of fluence that passes a leaf
 */
public record LeafLayer(double[] edgesMm, double transmission) {
    public LeafLayer {
        Machine.require(edgesMm.length >= 2, "at least one leaf pair in each layer");
        for (int leaf = 1; leaf < edgesMm.length; leaf++) {
            Machine.require(edgesMm[leaf] > edgesMm[leaf - 1], "leaf borders in ascending order");
        }
        Machine.require(transmission >= 0 && transmission <= 0.1, "a leaf transmission from 0 to 0.1");
    }

    public int pairs() {
        return edgesMm.length - 1;
    }

    /** Returns the pair that lies at a y, or -1 beyond the outermost ones. */
    public int pairAt(double yMm) {
        int found = Arrays.binarySearch(edgesMm, yMm);
        int pair = found >= 0 ? found : -found - 2;
        return pair < pairs() ? pair : -1;
    }
}
