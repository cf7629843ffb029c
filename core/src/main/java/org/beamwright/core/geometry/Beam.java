package org.beamwright.core.geometry;

import java.util.Comparator;
import org.beamwright.core.InputException;

/** A beam's IEC 61217 angles, each brought into [0, 360). */
public record Beam(double gantryDeg, double couchDeg, double collimatorDeg) implements Comparable<Beam> {
    private static final Comparator<Beam> ORDER = Comparator.comparingDouble(Beam::couchDeg)
            .thenComparingDouble(Beam::gantryDeg)
            .thenComparingDouble(Beam::collimatorDeg);

    public Beam {
        gantryDeg = wrap(gantryDeg);
        couchDeg = wrap(couchDeg);
        collimatorDeg = wrap(collimatorDeg);
    }

    public static Beam coplanar(double gantryDeg) {
        return new Beam(gantryDeg, 0, 0);
    }

    @Override
    public int compareTo(Beam other) {
        return ORDER.compare(this, other);
    }

    private static double wrap(double degrees) {
        if (!Double.isFinite(degrees)) {
            throw new InputException("a beam angle must be a finite number of degrees, not " + degrees);
        }
        double wrapped = degrees - 360 * Math.floor(degrees / 360);
        return wrapped < 360 ? wrapped + 0.0 : 0;
    }
}
