package org.beamwright.core.commissioning;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.fit.Curves;
import org.beamwright.core.montecarlo.Tank;

/**
 * One measured curve through the axis of a square field in water, in any unit of dose.
 *
 * @param fieldMm the field's side at the isocentre
 * @param depthMm a profile's depth; 0 for a depth dose
 * @param positionsMm ascending: depths, or distances from the axis
 */
public record Scan(
        Direction direction, double fieldMm, double ssdMm, double depthMm, double[] positionsMm, double[] dose) {
    public static final int FEWEST_POINTS = 8;

    public enum Direction {
        DEPTH,
        /** Along the leaves' travel. */
        CROSSPLANE,
        INPLANE
    }

    public Scan {
        // A tank refuses the sizes and distances that no scan can have.
        Tank tank = new Tank(fieldMm, ssdMm, List.of(), direction == Direction.DEPTH ? List.of() : List.of(depthMm));
        if (positionsMm.length < FEWEST_POINTS || positionsMm.length != dose.length) {
            throw new InputException("a scan needs at least " + FEWEST_POINTS + " points, each with a dose");
        }
        double peak = Curves.peak(dose);
        if (!(peak > 0) || Arrays.stream(dose).anyMatch(value -> value < -0.02 * peak)) {
            throw new InputException("a scan's doses must be positive");
        }
        double lastMm = positionsMm[positionsMm.length - 1];
        if (direction == Direction.DEPTH) {
            double peakMm = positionsMm[Curves.peakIndex(dose)];
            if (lastMm < 100 || peakMm < 5 || peakMm > 40) {
                throw new InputException(String.format(
                        Locale.ROOT,
                        "a depth dose must reach 100 mm and peak at 5 to 40 mm, but this one reaches %.1f mm and peaks at %.1f mm; if its depths are in cm, say so in the column's name",
                        lastMm,
                        peakMm));
            }
        } else {
            checkEdges(positionsMm, dose, fieldMm / 2 * tank.magnification(depthMm));
        }
    }

    /** A wrong unit, field size or SSD shows as an edge in the wrong place. */
    private static void checkEdges(double[] positionsMm, double[] dose, double expectedMm) {
        double[] edgesMm = edgesMm(positionsMm, dose);
        if (edgesMm.length == 0
                || positionsMm[0] > 0.2 * expectedMm
                || positionsMm[dose.length - 1] < -0.2 * expectedMm) {
            throw new InputException("a profile must run from the axis to beyond the field's edge");
        }
        for (double edgeMm : edgesMm) {
            if (Math.abs(Math.abs(edgeMm) - expectedMm) > 2.5 + 0.015 * expectedMm) {
                throw new InputException(String.format(
                        Locale.ROOT,
                        "a profile's edge is at %.1f mm, but its field size and SSD put it at %.1f mm; check them, the unit of the positions and the centring",
                        Math.abs(edgeMm),
                        expectedMm));
            }
        }
    }

    private static double[] edgesMm(double[] positionsMm, double[] dose) {
        double half = Curves.at(positionsMm, dose, 0) / 2;
        return IntStream.range(1, dose.length)
                .filter(n -> (dose[n] < half) != (dose[n - 1] < half))
                .mapToDouble(n -> positionsMm[n]
                        - (positionsMm[n] - positionsMm[n - 1]) * (dose[n] - half) / (dose[n] - dose[n - 1]))
                .toArray();
    }

    /** Returns a depth dose as shares of its peak, or a profile as shares of the dose on the axis. */
    public double[] relativeDose() {
        double reference = direction == Direction.DEPTH ? Curves.peak(dose) : Curves.at(positionsMm, dose, 0);
        return Arrays.stream(dose).map(value -> value / reference).toArray();
    }

    public String label() {
        String field = String.format(Locale.ROOT, "%.0f mm field, SSD %.0f mm", fieldMm, ssdMm);
        return direction == Direction.DEPTH
                ? "Depth dose, " + field
                : String.format(
                        Locale.ROOT,
                        "%s at %.0f mm, %s",
                        direction == Direction.INPLANE ? "Inplane" : "Crossplane",
                        depthMm,
                        field);
    }
}
