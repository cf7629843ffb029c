package org.beamwright.core.engine;

import java.util.Locale;

/** The ways in which a dose can be computed. */
public enum Engine {
    MONTE_CARLO,
    PENCIL_BEAM;

    /** Returns "monte-carlo" or "pencil-beam". */
    public String text() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
