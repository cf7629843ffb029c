package org.beamwright.core.selection;

import org.beamwright.core.geometry.Beam;
import org.beamwright.core.search.Range;

/** Gantry and couch angles that no beam may use. Each range runs upward, through 360 if need be, and includes its ends. */
public record Sector(double gantryFromDeg, double gantryToDeg, double couchFromDeg, double couchToDeg) {
    public Sector {
        for (double degrees : new double[] {gantryFromDeg, gantryToDeg, couchFromDeg, couchToDeg}) {
            Range.require("--forbid", degrees, -360, 360);
        }
    }

    boolean holds(Beam beam) {
        return within(beam.gantryDeg(), gantryFromDeg, gantryToDeg)
                && within(beam.couchDeg(), couchFromDeg, couchToDeg);
    }

    String text() {
        String gantry = Range.text(gantryFromDeg) + ".." + Range.text(gantryToDeg);
        return couchToDeg - couchFromDeg >= 360
                ? gantry
                : gantry + ":" + Range.text(couchFromDeg) + ".." + Range.text(couchToDeg);
    }

    private static boolean within(double degrees, double from, double to) {
        return to - from >= 360 || upward(from, degrees) <= upward(from, to) + 1e-9;
    }

    private static double upward(double from, double to) {
        return ((to - from) % 360 + 360 + 1e-9) % 360;
    }
}
