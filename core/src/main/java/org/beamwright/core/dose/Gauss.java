package org.beamwright.core.dose;

import org.hipparchus.special.Erf;

/** The normal distribution's integral, from a table; good to 1e-6. */
public final class Gauss {
    static final double REACH = 5;
    private static final int PER_SIGMA = 256;
    private static final float[] TABLE = table();

    private Gauss() {}

    /** Returns the share that lies below so many standard deviations. */
    public static float below(float sigmas) {
        float place = (sigmas + (float) REACH) * PER_SIGMA;
        if (place <= 0) {
            return 0;
        }
        if (place >= TABLE.length - 1) {
            return 1;
        }
        int n = (int) place;
        return TABLE[n] + (place - n) * (TABLE[n + 1] - TABLE[n]);
    }

    private static float[] table() {
        float[] table = new float[(int) (2 * REACH * PER_SIGMA) + 1];
        for (int n = 0; n < table.length; n++) {
            table[n] = (float) (0.5 * Erf.erfc((REACH - (double) n / PER_SIGMA) / Math.sqrt(2)));
        }
        return table;
    }
}
