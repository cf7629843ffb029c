package org.beamwright.core.commissioning;

import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.dose.LinacSource;
import org.beamwright.core.fit.LevenbergMarquardt;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.montecarlo.Tank;

/** Finds the source whose simulated fields best match the measurements. */
final class SourceTuner {
    /** About the energy fluence of one MU, in MeV per mm². */
    private static final double NOMINAL_FLUENCE = 2e7;

    /** A detector's readings nearer the surface say more about the detector than about the beam. */
    private static final double SHALLOWEST_MM = 3;

    /** A scan counts as so many independent points, however finely it was sampled. */
    private static final double POINTS_WORTH = 25;

    private static final int MOST_POINTS = 150;
    private static final double FLAT_DEPTH_MM = 100;
    private static final double FLAT_TO_MM = 140;

    private final OpenField field;
    private final Measurements measured;

    record Tuned(SourceShape shape, LinacSource source) {}

    SourceTuner(OpenField field, Measurements measured) {
        this.field = field;
        this.measured = measured;
    }

    Tuned tune() {
        SourceShape shape =
                new SourceShape(LevenbergMarquardt.minimise(this::residuals, new double[SourceShape.PARAMETERS]));
        return new Tuned(shape, shape.source(NOMINAL_FLUENCE * calibration(shape.source(NOMINAL_FLUENCE))));
    }

    /** Without an absolute dose, 100 MU give 1 Gy at the peak of the reference field at an SSD of 1000 mm. */
    private double calibration(LinacSource source) {
        return measured.points().stream()
                .filter(PointDose::absolute)
                .mapToDouble(point -> point.value() / field.predict(source, point))
                .average()
                .orElseGet(
                        () -> 1 / field.onAxisGy(source, PointDose.REFERENCE_FIELD_MM, 1000, OptionalDouble.empty()));
    }

    private double[] residuals(double[] deviations) {
        SourceShape shape = new SourceShape(deviations);
        LinacSource source = shape.source(NOMINAL_FLUENCE);
        double calibration = calibration(source);
        return Stream.of(
                        shape.penalties(),
                        flatness(source),
                        measured.scans().stream().flatMapToDouble(scan -> residuals(source, scan)),
                        measured.points().stream()
                                .mapToDouble(point -> ((point.absolute() ? calibration : 1)
                                                        * field.predict(source, point)
                                                        / point.value()
                                                - 1)
                                        / 0.002))
                .flatMapToDouble(part -> part)
                .toArray();
    }

    /** Where no profile reaches, the filter is taken to do what it is made for: to flatten the largest field at 100 mm. */
    private DoubleStream flatness(LinacSource source) {
        double measuredToMm = measured.scans().stream()
                .filter(scan -> scan.direction() != Scan.Direction.DEPTH)
                .mapToDouble(scan -> scan.fieldMm() / 2 - 10)
                .max()
                .orElse(0);
        double[] doseGy = DoubleStream.iterate(
                        Math.max(0, measuredToMm), radius -> radius <= FLAT_TO_MM, radius -> radius + 20)
                .map(radiusMm -> field.doseGy(source, 400, 900, new Vec3(radiusMm, 0, FLAT_DEPTH_MM)))
                .toArray();
        return IntStream.range(1, doseGy.length).mapToDouble(n -> (doseGy[n] / doseGy[n - 1] - 1) / 0.002);
    }

    private DoubleStream residuals(LinacSource source, Scan scan) {
        double[] positionsMm = scan.positionsMm();
        double[] dose = scan.relativeDose();
        int stride = (dose.length - 1) / MOST_POINTS + 1;
        int[] used = IntStream.range(0, dose.length)
                .filter(n -> n % stride == 0)
                .filter(n -> scan.direction() != Scan.Direction.DEPTH
                        || (positionsMm[n] >= SHALLOWEST_MM && positionsMm[n] <= Tank.SCANNED_DEPTH_MM))
                .toArray();
        double[] model = new double[used.length];
        double[] weight = new double[used.length];
        double products = 0;
        double squares = 0;
        for (int m = 0; m < used.length; m++) {
            model[m] = field.doseGy(source, scan.fieldMm(), scan.ssdMm(), point(scan, positionsMm[used[m]]));
            weight[m] = Math.sqrt(Math.min(1, POINTS_WORTH / used.length)) / tolerance(scan, dose, used[m]);
            products += weight[m] * weight[m] * model[m] * dose[used[m]];
            squares += weight[m] * weight[m] * model[m] * model[m];
        }
        double scale = products / squares;
        return IntStream.range(0, used.length).mapToDouble(m -> weight[m] * (scale * model[m] - dose[used[m]]));
    }

    /**
     * Allows for a detector's noise and its position. Outside the field it allows more: a diode overstates the soft scatter
     * there, and what leaks through the collimator is not head scatter.
     */
    private static double tolerance(Scan scan, double[] dose, int n) {
        int before = Math.max(0, n - 1);
        int after = Math.min(dose.length - 1, n + 1);
        double slope = (dose[after] - dose[before]) / (scan.positionsMm()[after] - scan.positionsMm()[before]);
        if (scan.direction() == Scan.Direction.DEPTH) {
            return OpenField.hypot(0.001, 0.3 * slope);
        }
        return OpenField.hypot(dose[n] < 0.25 ? 0.02 : 0.003, 0.3 * slope);
    }

    private static Vec3 point(Scan scan, double positionMm) {
        return switch (scan.direction()) {
            case DEPTH -> new Vec3(0, 0, positionMm);
            case CROSSPLANE -> new Vec3(positionMm, 0, scan.depthMm());
            case INPLANE -> new Vec3(0, positionMm, scan.depthMm());
        };
    }
}
