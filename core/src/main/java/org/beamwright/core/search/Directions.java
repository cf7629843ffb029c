package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.List;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;

/** Beams as directions on the sphere around the patient. */
public final class Directions {
    /** Beams closer than this have one direction. */
    public static final double SAME_DEG = 1e-3;

    private Directions() {}

    /** Returns the direction to the source. The patient's position turns all beams alike, so any one will do. */
    public static Vec3 of(Beam beam) {
        return BeamFrame.of(beam, PatientPosition.HFS, Vec3.ZERO).toSource();
    }

    public static double angleDeg(Vec3 one, Vec3 other) {
        return Math.toDegrees(StrictMath.atan2(one.cross(other).length(), one.dot(other)));
    }

    /** Returns the place of the beam whose direction is nearest; of equals, the first. */
    public static int nearest(Beam wanted, List<Beam> beams) {
        Vec3 direction = of(wanted);
        double[] cosines =
                beams.stream().mapToDouble(beam -> of(beam).dot(direction)).toArray();
        int nearest = 0;
        for (int n = 1; n < cosines.length; n++) {
            nearest = cosines[n] > cosines[nearest] + 1e-12 ? n : nearest;
        }
        return nearest;
    }

    /**
     * Returns the coplanar beams that complete the fixed ones to an equispaced set. The set starts at the first fixed
     * beam, or at 0, plus the turn, and each fixed beam takes the place nearest to it.
     */
    public static List<Beam> equispaced(List<Beam> fixed, int free, double turnDeg) {
        int count = fixed.size() + free;
        double firstDeg = (fixed.isEmpty() ? 0 : fixed.get(0).gantryDeg()) + turnDeg;
        List<Beam> places = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            // Linacs are set in tenths of a degree.
            places.add(Beam.coplanar(Math.rint(10 * (firstDeg + 360.0 * n / count)) % 3600 / 10));
        }
        fixed.forEach(beam -> places.remove(nearest(beam, places)));
        return places;
    }
}
