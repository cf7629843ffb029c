package org.beamwright.formats.contours;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some systems export an outline several times over, each from another starting point. Under the even-odd rule the copies
 * would cancel and leave the slice empty.
 */
final class Repeats {
    /** No wall that anyone draws is this thin, so a hole is never taken for a copy. */
    private static final double SAME_MM = 0.1;

    private static final double SAME_AREA = 0.002;
    /** Sorting puts copies side by side, so only a few neighbours are compared. */
    private static final int COMPARED = 32;

    private Repeats() {}

    /** The marks are the centroid's x and y and then the four sides of the bounding box. */
    private record Shape(double[] polygon, double areaMm2, double[] marksMm) {
        boolean isLike(Shape other) {
            return Math.abs(areaMm2 - other.areaMm2) <= SAME_AREA * areaMm2
                    && IntStream.range(0, marksMm.length)
                            .allMatch(n -> Math.abs(marksMm[n] - other.marksMm[n]) <= SAME_MM);
        }

        double rank() {
            return marksMm[0] + Math.PI * marksMm[1] + Math.sqrt(areaMm2);
        }
    }

    /** Returns the polygons of one plane, each outline once. */
    static List<double[]> without(List<double[]> polygons) {
        List<Shape> kept = new ArrayList<>();
        for (Shape shape : polygons.stream()
                .map(Repeats::shape)
                .sorted(Comparator.comparingDouble(Shape::rank))
                .toList()) {
            if (kept.subList(Math.max(0, kept.size() - COMPARED), kept.size()).stream()
                    .noneMatch(shape::isLike)) {
                kept.add(shape);
            }
        }
        return kept.stream().map(Shape::polygon).toList();
    }

    private static Shape shape(double[] polygon) {
        double[] marksMm = {0, 0, polygon[0], polygon[0], polygon[1], polygon[1]};
        double twiceArea = 0;
        for (int a = polygon.length - 2, b = 0; b < polygon.length; a = b, b += 2) {
            double cross = polygon[a] * polygon[b + 1] - polygon[b] * polygon[a + 1];
            twiceArea += cross;
            for (int axis = 0; axis < 2; axis++) {
                marksMm[axis] += (polygon[a + axis] + polygon[b + axis]) * cross;
                marksMm[2 + 2 * axis] = Math.min(marksMm[2 + 2 * axis], polygon[b + axis]);
                marksMm[3 + 2 * axis] = Math.max(marksMm[3 + 2 * axis], polygon[b + axis]);
            }
        }
        for (int axis = 0; axis < 2; axis++) {
            marksMm[axis] = twiceArea == 0 ? 0 : marksMm[axis] / (3 * twiceArea);
        }
        return new Shape(polygon, Math.abs(twiceArea) / 2, marksMm);
    }
}
