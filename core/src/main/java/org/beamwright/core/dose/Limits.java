package org.beamwright.core.dose;

import org.beamwright.core.InputException;

/** Refuses a beam model that no linac could have, wherever it came from. */
final class Limits {
    private Limits() {}

    static void require(boolean holds, String need) {
        if (!holds) {
            throw new InputException("a beam model needs " + need);
        }
    }

    static void within(double value, double least, double most, String what) {
        if (!(value >= least && value <= most)) {
            throw new InputException(
                    "a beam model needs " + what + " from " + least + " to " + most + ", not " + value);
        }
    }

    static void within(double[] values, double least, double most, String what) {
        for (double value : values) {
            within(value, least, most, what);
        }
    }
}
