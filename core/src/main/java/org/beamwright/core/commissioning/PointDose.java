package org.beamwright.core.commissioning;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.beamwright.core.InputException;
import org.beamwright.core.montecarlo.Tank;

/**
 * A dose measured on the axis of a square field in water.
 *
 * @param depthMm empty for the depth of the peak
 * @param value Gy per 100 MU if it is absolute, or else the output factor: the ratio to a 100 mm field at the same point
 */
public record PointDose(double fieldMm, double ssdMm, OptionalDouble depthMm, boolean absolute, double value) {
    public static final double REFERENCE_FIELD_MM = 100;

    public PointDose {
        // A tank refuses the sizes and distances that no measurement can have.
        var unused =
                new Tank(fieldMm, ssdMm, List.of(), depthMm.stream().boxed().toList());
        if (!(value >= 0.05 && value <= 5)) {
            throw new InputException((absolute ? "a dose must be in Gy per 100 MU" : "an output factor must be a ratio")
                    + " from 0.05 to 5, not " + value);
        }
    }

    public String label() {
        return String.format(
                Locale.ROOT,
                "%s, %.0f mm field, SSD %.0f mm, %s",
                absolute ? "Gy per 100 MU" : "Output factor",
                fieldMm,
                ssdMm,
                depthMm.isPresent()
                        ? String.format(Locale.ROOT, "%.0f mm deep", depthMm.getAsDouble())
                        : "at the peak");
    }
}
