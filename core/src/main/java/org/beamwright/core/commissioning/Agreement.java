package org.beamwright.core.commissioning;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.beamwright.core.fit.Curves;
import org.beamwright.core.montecarlo.Tank;
import org.beamwright.core.tank.TankDoses;

/**
 * How a computed curve meets a measured scan. Both are shares of their own peak, or for a profile of their dose on the axis.
 *
 * @param positionsMm those of the scan that the tank covers
 * @param largestDifference for a depth dose, from its peak on
 * @param passRate the share of points that have a computed dose within 3 % and 2 mm, by the gamma index
 */
public record Agreement(
        Scan scan,
        double[] positionsMm,
        double[] measured,
        double[] computed,
        double largestDifference,
        double passRate) {
    private static final double DEPTH_DOSE_TOLERANCE = 0.015;
    private static final double LEAST_PASS_RATE = 0.95;
    private static final double GAMMA_DOSE = 0.03;
    private static final double GAMMA_MM = 2;

    /** The tank must have the scan's field and SSD, and a profile at its depth. */
    public static Agreement of(Scan scan, TankDoses tank) {
        boolean depthDose = scan.direction() == Scan.Direction.DEPTH;
        DoubleUnaryOperator doseGy = depthDose
                ? tank::onAxisGy
                : positionMm ->
                        tank.profileGy(scan.depthMm(), scan.direction() == Scan.Direction.CROSSPLANE, positionMm);
        double referenceGy = depthDose ? tank.peakGy() : doseGy.applyAsDouble(0);
        DoubleUnaryOperator curve = positionMm -> doseGy.applyAsDouble(positionMm) / referenceGy;
        double[] all = scan.positionsMm();
        double[] relative = scan.relativeDose();
        int[] covered = IntStream.range(0, all.length)
                .filter(n -> depthDose
                        ? all[n] >= 0 && all[n] <= Tank.SCANNED_DEPTH_MM
                        : Math.abs(all[n]) <= tank.tank().reachMm())
                .toArray();
        double fromMm = depthDose ? all[Curves.peakIndex(relative)] : Double.NEGATIVE_INFINITY;
        return new Agreement(
                scan,
                Arrays.stream(covered).mapToDouble(n -> all[n]).toArray(),
                Arrays.stream(covered).mapToDouble(n -> relative[n]).toArray(),
                Arrays.stream(covered)
                        .mapToDouble(n -> curve.applyAsDouble(all[n]))
                        .toArray(),
                Arrays.stream(covered)
                        .filter(n -> all[n] >= fromMm)
                        .mapToDouble(n -> Math.abs(curve.applyAsDouble(all[n]) - relative[n]))
                        .max()
                        .orElseThrow(),
                Arrays.stream(covered)
                        .mapToDouble(n -> passes(curve, all[n], relative[n]) ? 1 : 0)
                        .average()
                        .orElseThrow());
    }

    private static boolean passes(DoubleUnaryOperator curve, double positionMm, double dose) {
        return IntStream.rangeClosed(-40, 40)
                .mapToDouble(step -> step / 40.0)
                .anyMatch(shift ->
                        OpenField.hypot(shift, (curve.applyAsDouble(positionMm + shift * GAMMA_MM) - dose) / GAMMA_DOSE)
                                <= 1);
    }

    public boolean acceptable() {
        return scan.direction() == Scan.Direction.DEPTH
                ? largestDifference <= DEPTH_DOSE_TOLERANCE
                : passRate >= LEAST_PASS_RATE;
    }

    public String summary() {
        return scan.direction() == Scan.Direction.DEPTH
                ? String.format(Locale.ROOT, "within %.2f %% of the peak beyond it", 100 * largestDifference)
                : String.format(Locale.ROOT, "%.1f %% of points pass 3 %%/2 mm", 100 * passRate);
    }
}
