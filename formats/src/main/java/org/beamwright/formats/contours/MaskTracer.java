package org.beamwright.formats.contours;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Grid;

/** Turns one layer of a mask into polygons along its voxels' faces, whose even-odd fill is exactly the mask. */
@Internal
public final class MaskTracer {
    private static final int[] STEP_I = {1, 0, -1, 0};
    private static final int[] STEP_J = {0, 1, 0, -1};

    private final Grid grid;
    private final BitSet layer;
    private final BitSet tracedTops = new BitSet();

    private MaskTracer(Grid grid, BitSet layer) {
        this.grid = grid;
        this.layer = layer;
    }

    /** Returns each outline and each hole as x and y in turn. */
    public static List<double[]> trace(Grid grid, BitSet layer) {
        MaskTracer tracer = new MaskTracer(grid, layer);
        List<double[]> polygons = new ArrayList<>();
        for (int cell = layer.nextSetBit(0); cell >= 0; cell = layer.nextSetBit(cell + 1)) {
            if (!tracer.tracedTops.get(cell) && !tracer.isSet(grid.i(cell), grid.j(cell) - 1)) {
                polygons.add(tracer.follow(grid.i(cell), grid.j(cell)));
            }
        }
        return polygons;
    }

    /** Walks from a cell's top face with the mask on the right hand, and notes each corner. */
    private double[] follow(int startI, int startJ) {
        DoubleStream.Builder corners = DoubleStream.builder();
        int i = startI;
        int j = startJ;
        int heading = 0;
        do {
            if (heading == 0) {
                tracedTops.set(grid.index(i, j, 0));
            }
            int left = (heading + 3) % 4;
            int aheadI = i + STEP_I[heading];
            int aheadJ = j + STEP_J[heading];
            boolean turnsRight = !isSet(aheadI, aheadJ);
            boolean turnsLeft = !turnsRight && isSet(aheadI + STEP_I[left], aheadJ + STEP_J[left]);
            if (turnsRight || turnsLeft) {
                corners.add(grid.originMm().x()
                        + (i + aheadI + STEP_I[left]) / 2.0 * grid.spacingMm().x());
                corners.add(grid.originMm().y()
                        + (j + aheadJ + STEP_J[left]) / 2.0 * grid.spacingMm().y());
            }
            if (turnsRight) {
                heading = (heading + 1) % 4;
            } else {
                i = turnsLeft ? aheadI + STEP_I[left] : aheadI;
                j = turnsLeft ? aheadJ + STEP_J[left] : aheadJ;
                heading = turnsLeft ? left : heading;
            }
        } while (i != startI || j != startJ || heading != 0);
        return corners.build().toArray();
    }

    private boolean isSet(int i, int j) {
        return i >= 0 && i < grid.nx() && j >= 0 && j < grid.ny() && layer.get(grid.index(i, j, 0));
    }
}
