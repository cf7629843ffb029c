package org.beamwright.core.commissioning;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.core.dose.Gauss;
import org.beamwright.core.dose.LinacSource;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.montecarlo.Tank;

/** The dose of square fields in water, straight from the simulated rays. It is what the source is tuned with. */
final class OpenField {
    private final RayKernels kernels;
    private final Map<Double, double[][]> byDepth = new HashMap<>();

    OpenField(RayKernels kernels) {
        this.kernels = kernels;
    }

    /** Returns Gy per 100 MU at a point, whose x and y are at its own depth. */
    double doseGy(LinacSource source, double fieldMm, double ssdMm, Vec3 pointMm) {
        double[][] amplitudes = byDepth.computeIfAbsent(pointMm.z(), kernels::at);
        double scale = BeamFrame.SOURCE_AXIS_DISTANCE_MM / (ssdMm + pointMm.z());
        double xMm = pointMm.x() * scale;
        double yMm = pointMm.y() * scale;
        double halfMm = fieldMm / 2;
        double sum = 0;
        for (int g = 0; g < RayKernels.SIGMAS_MM.length; g++) {
            double sigmaMm = RayKernels.SIGMAS_MM[g] * scale;
            double xSigmaMm = hypot(sigmaMm, source.blurXMm());
            double ySigmaMm = hypot(sigmaMm, source.blurYMm());
            double open = source.directShare() * share(xMm, halfMm, xSigmaMm) * share(yMm, halfMm, ySigmaMm);
            for (LinacSource.Halo halo : source.headScatter()) {
                open += halo.share() * square(xMm, yMm, halfMm, hypot(sigmaMm, halo.sigmaMm()));
            }
            double radiusMm = Math.sqrt(meanSquare(xMm, halfMm, xSigmaMm) + meanSquare(yMm, halfMm, ySigmaMm));
            for (int bin = 0; bin < RayKernels.BINS; bin++) {
                sum += open * source.photonsAt(radiusMm, bin) * amplitudes[bin][g];
            }
            sum += source.electronsPerMm2Mu()
                    * amplitudes[RayKernels.BINS][g]
                    * square(xMm, yMm, halfMm, hypot(sigmaMm, source.electronSigmaMm()));
        }
        return Tank.MU * scale * scale * sum;
    }

    double onAxisGy(LinacSource source, double fieldMm, double ssdMm, OptionalDouble depthMm) {
        DoubleStream depthsMm = depthMm.isPresent()
                ? depthMm.stream()
                : IntStream.rangeClosed(8, 25).asDoubleStream();
        return depthsMm.map(depth -> doseGy(source, fieldMm, ssdMm, new Vec3(0, 0, depth)))
                .max()
                .orElseThrow();
    }

    double predict(LinacSource source, PointDose point) {
        double doseGy = onAxisGy(source, point.fieldMm(), point.ssdMm(), point.depthMm());
        return point.absolute()
                ? doseGy
                : doseGy / onAxisGy(source, PointDose.REFERENCE_FIELD_MM, point.ssdMm(), point.depthMm());
    }

    private static double square(double xMm, double yMm, double halfMm, double sigmaMm) {
        return share(xMm, halfMm, sigmaMm) * share(yMm, halfMm, sigmaMm);
    }

    private static double share(double atMm, double halfMm, double sigmaMm) {
        return Gauss.below((float) ((halfMm - atMm) / sigmaMm)) - Gauss.below((float) ((-halfMm - atMm) / sigmaMm));
    }

    /** Returns the mean square of the places in the field that a Gaussian about a point draws on. The spectrum is taken there. */
    private static double meanSquare(double atMm, double halfMm, double sigmaMm) {
        double share = share(atMm, halfMm, sigmaMm);
        if (share < 1e-3) {
            return halfMm * halfMm;
        }
        double edges = (halfMm + atMm) * density((halfMm - atMm) / sigmaMm)
                + (halfMm - atMm) * density((halfMm + atMm) / sigmaMm);
        return Math.max(0, Math.min(halfMm * halfMm, atMm * atMm + sigmaMm * sigmaMm - sigmaMm * edges / share));
    }

    private static double density(double sigmas) {
        return Math.abs(sigmas) > 6 ? 0 : StrictMath.exp(-sigmas * sigmas / 2) / Math.sqrt(2 * Math.PI);
    }

    static double hypot(double a, double b) {
        return Math.sqrt(a * a + b * b);
    }
}
