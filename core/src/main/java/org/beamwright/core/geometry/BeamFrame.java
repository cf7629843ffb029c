package org.beamwright.core.geometry;

/**
 * The IEC 61217 beam-limiting-device system of one beam, in patient coordinates. This is the only place that turns
 * angles into directions.
 *
 * @param xAxis the direction in which the leaves travel
 * @param yAxis the direction across the leaves
 * @param toSource the direction from the isocentre to the source
 */
public record BeamFrame(Vec3 isocentreMm, Vec3 xAxis, Vec3 yAxis, Vec3 toSource) {
    public static final double SOURCE_AXIS_DISTANCE_MM = 1000;

    public static BeamFrame of(Beam beam, PatientPosition position, Vec3 isocentreMm) {
        return new BeamFrame(
                isocentreMm,
                toPatient(new Vec3(1, 0, 0), beam, position),
                toPatient(new Vec3(0, 1, 0), beam, position),
                toPatient(new Vec3(0, 0, 1), beam, position));
    }

    public Vec3 sourceMm() {
        return isocentreMm.plus(toSource.times(SOURCE_AXIS_DISTANCE_MM));
    }

    /** Returns the point's x and y as projected to the isocentre plane, and as z its distance from the source along the axis. */
    public Vec3 project(Vec3 pointMm) {
        Vec3 offset = pointMm.minus(isocentreMm);
        double distanceMm = SOURCE_AXIS_DISTANCE_MM - offset.dot(toSource);
        double scale = SOURCE_AXIS_DISTANCE_MM / distanceMm;
        return new Vec3(offset.dot(xAxis) * scale, offset.dot(yAxis) * scale, distanceMm);
    }

    private static Vec3 toPatient(Vec3 inCollimator, Beam beam, PatientPosition position) {
        Vec3 inGantry = aboutZ(inCollimator, beam.collimatorDeg());
        Vec3 inRoom = aboutY(inGantry, beam.gantryDeg());
        // The couch turns the patient, so seen from the patient the room turns the other way.
        return position.fromTableTop(aboutZ(inRoom, -beam.couchDeg()));
    }

    private static Vec3 aboutZ(Vec3 v, double degrees) {
        double cos = StrictMath.cos(Math.toRadians(degrees));
        double sin = StrictMath.sin(Math.toRadians(degrees));
        return new Vec3(cos * v.x() - sin * v.y(), sin * v.x() + cos * v.y(), v.z());
    }

    private static Vec3 aboutY(Vec3 v, double degrees) {
        double cos = StrictMath.cos(Math.toRadians(degrees));
        double sin = StrictMath.sin(Math.toRadians(degrees));
        return new Vec3(cos * v.x() + sin * v.z(), v.y(), cos * v.z() - sin * v.x());
    }
}
