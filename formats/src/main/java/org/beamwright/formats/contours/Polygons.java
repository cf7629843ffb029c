package org.beamwright.formats.contours;

import java.awt.geom.Path2D;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Vec3;

/** Measures of flat polygons, each given as x and y in turn. */
final class Polygons {
    private Polygons() {}

    /** Returns the box around the polygon, at z = 0. */
    static Box box(double[] polygon) {
        double[] lowMm = {polygon[0], polygon[1]};
        double[] highMm = lowMm.clone();
        for (int n = 2; n < polygon.length; n++) {
            lowMm[n % 2] = Math.min(lowMm[n % 2], polygon[n]);
            highMm[n % 2] = Math.max(highMm[n % 2], polygon[n]);
        }
        return new Box(new Vec3(lowMm[0], lowMm[1], 0), new Vec3(highMm[0], highMm[1], 0));
    }

    static double areaMm2(double[] polygon) {
        double twice = 0;
        for (int n = 0; n < polygon.length; n += 2) {
            int after = (n + 2) % polygon.length;
            twice += polygon[n] * polygon[after + 1] - polygon[after] * polygon[n + 1];
        }
        return Math.abs(twice) / 2;
    }

    /** Returns whether two boxes share some area in x and y. */
    static boolean overlap(Box one, Box other) {
        return one.lowMm().x() < other.highMm().x()
                && other.lowMm().x() < one.highMm().x()
                && one.lowMm().y() < other.highMm().y()
                && other.lowMm().y() < one.highMm().y();
    }

    static Path2D path(double[] polygon) {
        Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD, polygon.length / 2 + 1);
        path.moveTo(polygon[0], polygon[1]);
        for (int n = 2; n < polygon.length; n += 2) {
            path.lineTo(polygon[n], polygon[n + 1]);
        }
        path.closePath();
        return path;
    }
}
