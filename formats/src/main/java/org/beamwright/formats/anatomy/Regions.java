package org.beamwright.formats.anatomy;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.function.Consumer;
import org.beamwright.core.geometry.Grid;

/** The face-connected regions of a mask. */
final class Regions {
    private Regions() {}

    /** Hands over each region in turn. The set is reused, so a receiver that keeps it must copy it. */
    static void forEach(Grid grid, BitSet mask, Consumer<BitSet> receiver) {
        BitSet left = (BitSet) mask.clone();
        BitSet region = new BitSet();
        Deque<Integer> seeds = new ArrayDeque<>();
        for (int first = left.nextSetBit(0); first >= 0; first = left.nextSetBit(first)) {
            seeds.push(first);
            while (!seeds.isEmpty()) {
                int seed = seeds.pop();
                if (left.get(seed)) {
                    takeRun(grid, seed, left, region, seeds);
                }
            }
            receiver.accept(region);
            region.clear();
        }
    }

    /** Returns one layer of a mask with all that it encloses. The layer's rim must be outside it. */
    static BitSet filled(Grid layer, BitSet mask) {
        BitSet filled = (BitSet) mask.clone();
        BitSet others = (BitSet) mask.clone();
        others.flip(0, layer.size());
        forEach(layer, others, region -> {
            if (!region.get(0)) {
                filled.or(region);
            }
        });
        return filled;
    }

    private static void takeRun(Grid grid, int seed, BitSet left, BitSet region, Deque<Integer> seeds) {
        int rowStart = seed - grid.i(seed);
        int from = seed;
        int to = seed + 1;
        while (from > rowStart && left.get(from - 1)) {
            from--;
        }
        while (to < rowStart + grid.nx() && left.get(to)) {
            to++;
        }
        left.clear(from, to);
        region.set(from, to);
        int layer = grid.nx() * grid.ny();
        int[] shifts = {
            grid.j(seed) > 0 ? -grid.nx() : 0, grid.j(seed) + 1 < grid.ny() ? grid.nx() : 0,
            grid.k(seed) > 0 ? -layer : 0, grid.k(seed) + 1 < grid.nz() ? layer : 0
        };
        for (int shift : shifts) {
            for (int voxel = from + shift; shift != 0 && voxel < to + shift; voxel++) {
                if (left.get(voxel) && (voxel == from + shift || !left.get(voxel - 1))) {
                    seeds.push(voxel);
                }
            }
        }
    }
}
