package org.beamwright.formats.html;

import org.beamwright.core.geometry.Grid;
import org.beamwright.core.patient.Structure;

/** One layer of voxels. Its picture's coordinates are mm, to the right and down, from the patient's origin. */
final class Slice {
    private static final double PIXEL_MM = 1.2;
    private static final int MOST_PIXELS = 420;

    final int columns;
    final int rows;
    private final Grid grid;
    private final Plane plane;
    private final int layer;

    Slice(Grid grid, Plane plane, int layer) {
        this.grid = grid;
        this.plane = plane;
        this.layer = layer;
        columns = count(grid, plane.across);
        rows = count(grid, plane.down);
    }

    static int count(Grid grid, int axis) {
        return axis == 0 ? grid.nx() : axis == 1 ? grid.ny() : grid.nz();
    }

    double positionMm() {
        return coordinateMm(plane.normal, layer);
    }

    double xMm(double column) {
        return coordinateMm(plane.across, column);
    }

    double yMm(double row) {
        return plane.downSign() * coordinateMm(plane.down, flipped(0) + plane.downSign() * row);
    }

    /** Returns this layer of a volume, along rows from the top left. */
    float[] cut(float[] volume) {
        float[] values = new float[columns * rows];
        int[] strides = {1, grid.nx(), grid.nx() * grid.ny()};
        for (int n = 0; n < values.length; n++) {
            values[n] = volume[
                    layer * strides[plane.normal]
                            + n % columns * strides[plane.across]
                            + flipped(n / columns) * strides[plane.down]];
        }
        return values;
    }

    /** Returns the structure's occupancy on this layer. */
    float[] cut(Structure structure) {
        float[] values = new float[columns * rows];
        for (int n = 0; n < structure.voxels().length; n++) {
            int voxel = structure.voxels()[n];
            if (index(plane.normal, voxel) == layer) {
                values[flipped(index(plane.down, voxel)) * columns + index(plane.across, voxel)] =
                        structure.occupancy()[n];
            }
        }
        return values;
    }

    /** Returns a picture with one pixel for each voxel, which the browser smooths. */
    Html image(float[] values, ColourScale scale, double opacity) {
        return placed(scale.image(columns, rows, values), opacity);
    }

    /** Interpolates the values rather than their colours, so that each colour lies where its value does. */
    Html interpolatedImage(float[] values, ColourScale scale, double opacity) {
        int wide = pixels(xMm(columns) - xMm(0), columns);
        int high = pixels(yMm(rows) - yMm(0), rows);
        float[] fine = new float[wide * high];
        for (int y = 0; y < high; y++) {
            double row = Math.max(0, (y + 0.5) * rows / high - 0.5);
            int above = (int) row;
            int below = Math.min(rows - 1, above + 1);
            for (int x = 0; x < wide; x++) {
                double column = Math.max(0, (x + 0.5) * columns / wide - 0.5);
                double upper = alongRow(values, above, column);
                fine[y * wide + x] = (float) (upper + (row - above) * (alongRow(values, below, column) - upper));
            }
        }
        return placed(scale.image(wide, high, fine), opacity);
    }

    private double alongRow(float[] values, int row, double column) {
        int left = (int) column;
        float first = values[row * columns + left];
        return first + (column - left) * (values[row * columns + Math.min(columns - 1, left + 1)] - first);
    }

    private static int pixels(double lengthMm, int voxels) {
        return Math.max(voxels, Math.min(MOST_PIXELS, (int) (lengthMm / PIXEL_MM)));
    }

    private Html placed(String url, double opacity) {
        return Html.of(
                "<image x='{}' y='{}' width='{}' height='{}' preserveAspectRatio='none' opacity='{}' href='{}'/>",
                xMm(-0.5),
                yMm(-0.5),
                xMm(columns) - xMm(0),
                yMm(rows) - yMm(0),
                opacity,
                url);
    }

    private int index(int axis, int voxel) {
        return axis == 0 ? grid.i(voxel) : axis == 1 ? grid.j(voxel) : grid.k(voxel);
    }

    private int flipped(int row) {
        return plane.downSign() < 0 ? rows - 1 - row : row;
    }

    private double coordinateMm(int axis, double index) {
        return Plane.along(axis, grid.originMm()) + index * Plane.along(axis, grid.spacingMm());
    }
}
