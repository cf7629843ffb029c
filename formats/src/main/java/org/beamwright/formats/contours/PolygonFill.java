package org.beamwright.formats.contours;

import java.util.Arrays;
import java.util.List;
import org.beamwright.core.InputException;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.text.Words;

/**
 * Finds the share of each cell that polygons cover under the even-odd rule, in the window of a grid that a box spans.
 * The plane is cut into bands at every vertex, so each band's covered area is exactly that of its middle line.
 */
final class PolygonFill {
    /** More bands than the vertices ask for, so that a slanting edge shares its area rightly among cells. */
    private static final int BANDS_PER_ROW = 16;

    private static final int MAX_CROSSINGS = 2_000_000;

    private final String name;
    private final Vec3 spacingMm;
    private final int firstColumn;
    private final int firstRow;
    private final int columns;
    private final int rows;
    private final double leftMm;
    private final double topMm;

    PolygonFill(String name, Grid grid, Box box) {
        this.name = name;
        spacingMm = grid.spacingMm();
        Vec3 cornerMm = Box.of(grid).lowMm();
        Vec3 lowMm = box.lowMm().minus(cornerMm);
        Vec3 highMm = box.highMm().minus(cornerMm);
        firstColumn = (int) within(lowMm.x() / spacingMm.x(), grid.nx());
        firstRow = (int) within(lowMm.y() / spacingMm.y(), grid.ny());
        columns = (int) Math.ceil(within(highMm.x() / spacingMm.x(), grid.nx())) - firstColumn;
        rows = (int) Math.ceil(within(highMm.y() / spacingMm.y(), grid.ny())) - firstRow;
        leftMm = cornerMm.x() + firstColumn * spacingMm.x();
        topMm = cornerMm.y() + firstRow * spacingMm.y();
    }

    int firstColumn() {
        return firstColumn;
    }

    int firstRow() {
        return firstRow;
    }

    int columns() {
        return columns;
    }

    int rows() {
        return rows;
    }

    /** Returns the covered share of each of the window's cells, row by row. */
    double[] shares(List<double[]> polygonsMm) {
        // Each cell first holds its share less that of the cell before it.
        double[] shares = new double[columns * rows];
        List<double[]> polygons = polygonsMm.stream().map(this::inCells).toList();
        double[] cuts = cuts(polygons);
        List<int[]> vertexCuts =
                polygons.stream().map(polygon -> cutOfEachVertex(polygon, cuts)).toList();
        int[] ends = firstCrossings(vertexCuts, cuts.length);
        double[] crossings = new double[ends[cuts.length - 1]];
        for (int p = 0; p < polygons.size(); p++) {
            addCrossings(polygons.get(p), vertexCuts.get(p), cuts, ends, crossings);
        }
        for (int band = 0, start = 0; band + 1 < cuts.length; start = ends[band++]) {
            Arrays.sort(crossings, start, ends[band]);
            double height = cuts[band + 1] - cuts[band];
            for (int n = start; n < ends[band]; n++) {
                addStep(shares, (int) cuts[band], crossings[n], (n - start) % 2 == 0 ? height : -height);
            }
        }
        for (int row = 0; row < rows; row++) {
            for (int cell = row * columns + 1; cell < (row + 1) * columns; cell++) {
                shares[cell] += shares[cell - 1];
            }
        }
        return shares;
    }

    private double[] inCells(double[] polygonMm) {
        double[] polygon = new double[polygonMm.length];
        for (int n = 0; n < polygon.length; n += 2) {
            polygon[n] = (polygonMm[n] - leftMm) / spacingMm.x();
            polygon[n + 1] = (polygonMm[n + 1] - topMm) / spacingMm.y();
        }
        return polygon;
    }

    private double[] cuts(List<double[]> polygons) {
        int count = rows * BANDS_PER_ROW + 1;
        double[] cuts = new double
                [count
                        + polygons.stream()
                                .mapToInt(polygon -> polygon.length / 2)
                                .sum()];
        for (int n = 0; n < count; n++) {
            cuts[n] = (double) n / BANDS_PER_ROW;
        }
        for (double[] polygon : polygons) {
            for (int n = 1; n < polygon.length; n += 2) {
                cuts[count++] = within(polygon[n], rows);
            }
        }
        Arrays.sort(cuts);
        int distinct = 1;
        for (double cut : cuts) {
            if (cut > cuts[distinct - 1]) {
                cuts[distinct++] = cut;
            }
        }
        return Arrays.copyOf(cuts, distinct);
    }

    private int[] cutOfEachVertex(double[] polygon, double[] cuts) {
        int[] found = new int[polygon.length / 2];
        Arrays.setAll(found, n -> Arrays.binarySearch(cuts, within(polygon[2 * n + 1], rows)));
        return found;
    }

    /** Returns where each band's crossings start in one array of all of them; the last entry is their number. */
    private int[] firstCrossings(List<int[]> vertexCuts, int cutCount) {
        int[] starts = new int[cutCount];
        for (int[] cut : vertexCuts) {
            for (int a = cut.length - 1, b = 0; b < cut.length; a = b++) {
                starts[Math.min(cut[a], cut[b])]++;
                starts[Math.max(cut[a], cut[b])]--;
            }
        }
        for (int band = 0, edges = 0, total = 0; band < cutCount; band++) {
            edges += starts[band];
            starts[band] = total;
            total += edges;
            if (total > MAX_CROSSINGS) {
                throw new InputException("ROI " + Words.quote(name) + " is too ragged to fill (over " + MAX_CROSSINGS
                        + " crossings in a slice); smooth its contours");
            }
        }
        return starts;
    }

    private static void addCrossings(double[] polygon, int[] cut, double[] cuts, int[] next, double[] crossings) {
        for (int a = cut.length - 1, b = 0; b < cut.length; a = b++) {
            double slope = (polygon[2 * b] - polygon[2 * a]) / (polygon[2 * b + 1] - polygon[2 * a + 1]);
            for (int band = Math.min(cut[a], cut[b]); band < Math.max(cut[a], cut[b]); band++) {
                crossings[next[band]++] =
                        polygon[2 * a] + slope * ((cuts[band] + cuts[band + 1]) / 2 - polygon[2 * a + 1]);
            }
        }
    }

    /** Adds the height to all that lies right of x in the row. */
    private void addStep(double[] differences, int row, double x, double height) {
        double at = within(x, columns);
        int column = (int) at;
        if (column < columns) {
            differences[row * columns + column] += height * (column + 1 - at);
        }
        if (column + 1 < columns) {
            differences[row * columns + column + 1] += height * (at - column);
        }
    }

    private static double within(double position, int count) {
        return Math.max(0, Math.min(count, position));
    }
}
