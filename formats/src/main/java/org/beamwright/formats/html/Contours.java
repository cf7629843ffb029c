package org.beamwright.formats.html;

import java.util.LinkedHashMap;
import java.util.Map;

/** Traces where a slice's values cross a level, by marching squares. Beyond the slice all values count as 0. */
final class Contours {
    private final Slice slice;
    private final float[] values;
    private final double level;
    private final int stride;
    /** For each crossed edge between two samples, the next one along the contour. */
    private final Map<Integer, Integer> next = new LinkedHashMap<>();

    private Contours(Slice slice, float[] values, double level) {
        this.slice = slice;
        this.values = values;
        this.level = level;
        stride = slice.columns + 2;
    }

    /** Returns closed loops, as the data of an SVG path. The level must be positive. */
    static String trace(Slice slice, float[] values, double level) {
        Contours contours = new Contours(slice, values, level);
        for (int row = -1; row < slice.rows; row++) {
            for (int column = -1; column < slice.columns; column++) {
                contours.link(column, row);
            }
        }
        return contours.loops();
    }

    /** Goes round a square of four samples, and joins each edge that enters the region to the next that leaves it. */
    private void link(int column, int row) {
        int inside = bit(column, row)
                | (bit(column + 1, row) << 1)
                | (bit(column + 1, row + 1) << 2)
                | (bit(column, row + 1) << 3);
        if (inside == 0 || inside == 15) {
            return;
        }
        int corner = (row + 1) * stride + column + 1;
        int[] edges = {2 * corner, 2 * (corner + 1) + 1, 2 * (corner + stride), 2 * corner + 1};
        for (int side = 0; side < 4; side++) {
            if (!holds(inside, side) && holds(inside, side + 1)) {
                int leaving = side + 1;
                while (holds(inside, leaving + 1)) {
                    leaving++;
                }
                next.put(edges[side], edges[leaving % 4]);
            }
        }
    }

    private String loops() {
        SvgPath path = new SvgPath();
        while (!next.isEmpty()) {
            Integer edge = next.keySet().iterator().next();
            for (boolean first = true; edge != null; edge = next.remove(edge), first = false) {
                int column = edge / 2 % stride - 1;
                int row = edge / 2 / stride - 1;
                int down = edge % 2;
                double share = (level - at(column, row)) / (at(column + 1 - down, row + down) - at(column, row));
                double x = slice.xMm(column + (1 - down) * share);
                double y = slice.yMm(row + down * share);
                if (first) {
                    path.moveTo(x, y);
                } else {
                    path.lineTo(x, y);
                }
            }
        }
        return path.data();
    }

    private static boolean holds(int inside, int corner) {
        return ((inside >> (corner % 4)) & 1) == 1;
    }

    private int bit(int column, int row) {
        return at(column, row) >= level ? 1 : 0;
    }

    private float at(int column, int row) {
        return column < 0 || row < 0 || column >= slice.columns || row >= slice.rows
                ? 0
                : values[row * slice.columns + column];
    }
}
