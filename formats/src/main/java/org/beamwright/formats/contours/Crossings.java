package org.beamwright.formats.contours;

import java.awt.geom.Area;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.beamwright.core.InputException;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.text.Words;

/**
 * Joins the outlines of one plane that cross, which the even-odd rule would rob of what they share. An outline that lies inside another
 * stays a hole in it, and one inside a hole stays an island.
 */
final class Crossings {
    /** A hole may poke this share of its area through its outline, as rounded or smoothed ones do along a shared edge. */
    private static final double POKING_SHARE = 0.02;

    /** Neighbours that share less of the smaller one only touch. */
    private static final double TOUCHING_SHARE = 1e-3;

    /** Bounds the vertices visited in one plane, since every pair of outlines may have to be compared. */
    private static final long MOST_WORK = 100_000_000;

    /** Joining takes a time that grows with the square of the vertices. */
    private static final int MOST_JOINED_VERTICES = 50_000;

    private static final int ROWS = 8;

    private final String name;
    private long work;

    private static final class Ring {
        final double[] polygon;
        final Path2D path;
        final Box box;
        final double areaMm2;
        final List<Ring> inner = new ArrayList<>();
        int depth;

        Ring(double[] polygon) {
            this.polygon = polygon;
            path = Polygons.path(polygon);
            box = Polygons.box(polygon);
            areaMm2 = Polygons.areaMm2(polygon);
        }
    }

    private Crossings(String name) {
        this.name = name;
    }

    /** Returns polygons whose even-odd fill is the union; nothing if no two cross. */
    static Optional<List<double[]>> joined(String name, List<double[]> polygons) {
        if (polygons.size() < 2) {
            return Optional.empty();
        }
        List<Ring> rings = polygons.stream()
                .map(Ring::new)
                .sorted(Comparator.comparingDouble(ring -> -ring.areaMm2))
                .toList();
        Crossings crossings = new Crossings(name);
        return crossings.nest(rings) ? Optional.of(crossings.union(rings)) : Optional.empty();
    }

    /** Notes which ring lies in which, largest first, and returns whether any two cross. */
    private boolean nest(List<Ring> rings) {
        boolean crossed = false;
        for (int n = 1; n < rings.size(); n++) {
            Ring small = rings.get(n);
            for (Ring large : rings.subList(0, n)) {
                boolean near = small.areaMm2 > 0 && Polygons.overlap(large.box, small.box);
                work += near ? large.polygon.length + small.polygon.length : 1;
                refuseIf(work > MOST_WORK);
                double inside = near ? shareInside(small, large) : 0;
                // Two drawings of one outline poke through each other alike, and a thin wall's inner one does not.
                double wall = large.areaMm2 / small.areaMm2 - inside;
                if (near && 1 - inside <= Math.min(POKING_SHARE, 0.1 * wall + 1e-6)) {
                    large.inner.add(small);
                    small.depth = Math.max(small.depth, large.depth + 1);
                } else {
                    crossed |= inside > TOUCHING_SHARE;
                }
            }
        }
        return crossed;
    }

    private double shareInside(Ring small, Ring large) {
        Vec3 lowMm = small.box.lowMm();
        Vec3 sizeMm = small.box.highMm().minus(lowMm);
        if (large.path.contains(lowMm.x(), lowMm.y(), sizeMm.x(), sizeMm.y())) {
            return 1;
        }
        if (!large.path.intersects(lowMm.x(), lowMm.y(), sizeMm.x(), sizeMm.y())) {
            return 0;
        }
        Vec3 cellMm = new Vec3(sizeMm.x(), sizeMm.y() / ROWS, 1);
        PolygonFill fill =
                new PolygonFill(name, new Grid(1, ROWS, 1, lowMm.plus(cellMm.times(0.5)), cellMm), small.box);
        double own = Arrays.stream(fill.shares(List.of(small.polygon))).sum();
        double other = Arrays.stream(fill.shares(List.of(large.polygon))).sum();
        double either = Arrays.stream(fill.shares(List.of(small.polygon, large.polygon)))
                .sum();
        return own > 0 ? Math.min(1, (own + other - either) / 2 / own) : 0;
    }

    private List<double[]> union(List<Ring> rings) {
        refuseIf(rings.stream().mapToLong(ring -> ring.polygon.length / 2).sum() > MOST_JOINED_VERTICES);
        Area union = new Area();
        for (Ring ring : rings) {
            if (ring.depth % 2 == 0) {
                Area solid = new Area(ring.path);
                ring.inner.stream()
                        .filter(hole -> hole.depth % 2 == 1)
                        .forEach(hole -> solid.subtract(new Area(hole.path)));
                union.add(solid);
            }
        }
        List<double[]> polygons = new ArrayList<>();
        DoubleStream.Builder corners = DoubleStream.builder();
        double[] point = new double[6];
        for (PathIterator path = union.getPathIterator(null); !path.isDone(); path.next()) {
            if (path.currentSegment(point) == PathIterator.SEG_CLOSE) {
                polygons.add(corners.build().toArray());
                corners = DoubleStream.builder();
            } else {
                corners.add(point[0]).add(point[1]);
            }
        }
        return polygons;
    }

    private void refuseIf(boolean tooRagged) {
        if (tooRagged) {
            throw new InputException("ROI " + Words.quote(name)
                    + " has too many outlines in one slice to tell its holes from its overlaps; smooth its contours");
        }
    }
}
