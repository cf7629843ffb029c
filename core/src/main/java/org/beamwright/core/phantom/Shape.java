package org.beamwright.core.phantom;

import java.util.stream.IntStream;
import org.beamwright.core.geometry.Vec3;

/** A solid, given by its approximate signed distance in mm: negative inside. */
@FunctionalInterface
interface Shape {
    double distanceMm(double x, double y, double z);

    static Vec3 at(double x, double y, double z) {
        return new Vec3(x, y, z);
    }

    /** Returns an endless prism along z, whose section is an ellipse. */
    static Shape trunk(double centreYMm, double halfWidthMm, double halfDepthMm) {
        Shape section = ellipsoid(at(0, centreYMm, 0), at(halfWidthMm, halfDepthMm, 1));
        return (x, y, z) -> section.distanceMm(x, y, 0);
    }

    static Shape ellipsoid(Vec3 centre, Vec3 radii) {
        return (x, y, z) -> {
            double u = (x - centre.x()) / radii.x();
            double v = (y - centre.y()) / radii.y();
            double w = (z - centre.z()) / radii.z();
            double level = norm(u, v, w);
            double slope = norm(u / radii.x(), v / radii.y(), w / radii.z());
            return slope == 0 ? -radii.x() : level * (level - 1) / slope;
        };
    }

    /** Returns all that is within the radius of the line through the points. */
    static Shape tube(double radiusMm, Vec3... points) {
        return IntStream.range(1, points.length)
                .mapToObj(n -> rod(points[n - 1], points[n]))
                .reduce(Shape::plus)
                .orElseThrow()
                .grown(radiusMm);
    }

    default Shape plus(Shape other) {
        return (x, y, z) -> Math.min(distanceMm(x, y, z), other.distanceMm(x, y, z));
    }

    /** Joins the two with a fillet of about that width, as flesh does. */
    default Shape blended(Shape other, double widthMm) {
        return (x, y, z) -> {
            double a = distanceMm(x, y, z);
            double b = other.distanceMm(x, y, z);
            double overlap = Math.max(widthMm - Math.abs(a - b), 0);
            return Math.min(a, b) - overlap * overlap / (4 * widthMm);
        };
    }

    default Shape minus(Shape other) {
        return (x, y, z) -> Math.max(distanceMm(x, y, z), -other.distanceMm(x, y, z));
    }

    default Shape within(Shape other) {
        return (x, y, z) -> Math.max(distanceMm(x, y, z), other.distanceMm(x, y, z));
    }

    default Shape grown(double marginMm) {
        return (x, y, z) -> distanceMm(x, y, z) - marginMm;
    }

    /** Returns the same shape on the patient's other side. */
    default Shape mirrored() {
        return (x, y, z) -> distanceMm(-x, y, z);
    }

    /** Returns a shape that lies on the patient's left together with its twin on the right. */
    default Shape onBothSides() {
        return (x, y, z) -> distanceMm(Math.abs(x), y, z);
    }

    private static Shape rod(Vec3 from, Vec3 to) {
        Vec3 along = to.minus(from);
        double squared = along.dot(along);
        return (x, y, z) -> {
            double u = x - from.x();
            double v = y - from.y();
            double w = z - from.z();
            double t = Math.max(0, Math.min(1, (u * along.x() + v * along.y() + w * along.z()) / squared));
            return norm(u - t * along.x(), v - t * along.y(), w - t * along.z());
        };
    }

    private static double norm(double x, double y, double z) {
        return Math.sqrt(x * x + y * y + z * z);
    }
}
