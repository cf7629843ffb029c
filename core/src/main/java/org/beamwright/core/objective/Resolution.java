package org.beamwright.core.objective;

import org.beamwright.core.InputException;

/**
 * How finely a fluence problem is posed.
 *
 * @param voxelsPerStructure the most rows sampled from a target; an organ gets half as many, tissue near the targets as
 *     many and other tissue twice as many. 0 is the final plan's: every voxel where the penalties are written
 */
public record Resolution(double beamletMm, int voxelsPerStructure) {
    public Resolution {
        if (!(beamletMm >= 2 && beamletMm <= 50)) {
            throw new InputException("a beamlet of " + beamletMm + " mm is outside the limits; give 2 to 50 mm");
        }
    }
}
