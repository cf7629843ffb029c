package org.beamwright.formats.contours;

import java.util.BitSet;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Grid;

/** Turns the layers of a case's masks into slabs, and refuses masks so speckled that their outlines would fill the heap. */
@Internal
public final class MaskSlabs {
    /** A run of voxels adds at most four corners and one array. */
    private static final int BYTES_PER_RUN = 96;

    private long bytesLeft = Runtime.getRuntime().maxMemory() / 4;

    /** Takes a layer that is not empty, on the grid's x and y. The source names the file. */
    public Roi.Slab slab(String source, Grid grid, BitSet layer, double lowMm, double highMm) {
        for (int from = layer.nextSetBit(0); from >= 0; from = layer.nextSetBit(layer.nextClearBit(from))) {
            bytesLeft -= BYTES_PER_RUN;
        }
        if (bytesLeft < 0) {
            throw new InputException(
                    source
                            + ": the masks are too speckled to outline in a quarter of Java's heap; smooth them, or raise the heap with JAVA_OPTS=-Xmx8g");
        }
        return new Roi.Slab(lowMm, highMm, MaskTracer.trace(grid, layer));
    }
}
