package org.beamwright.formats.contours;

import java.util.DoubleSummaryStatistics;
import java.util.List;

/** The slope that an ROI's contour planes share, and the x and y at which their heights are given. */
record Lean(double alongX, double alongY, double pivotXMm, double pivotYMm) {
    static final Lean NONE = new Lean(0, 0, 0, 0);

    /** Less rise than this across an ROI is the rounding of coordinates. */
    private static final double LEAST_RISE_MM = 0.02;

    /** Fits parallel planes by least squares, one to each contour, whose points are x, y and z in turn. */
    static Lean fit(List<double[]> contoursMm) {
        double xx = 0;
        double xy = 0;
        double yy = 0;
        double xz = 0;
        double yz = 0;
        DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
        DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
        for (double[] xyz : contoursMm) {
            double[] mean = new double[3];
            for (int n = 0; n < xyz.length; n++) {
                mean[n % 3] += 3 * xyz[n] / xyz.length;
            }
            for (int n = 0; n < xyz.length; n += 3) {
                double x = xyz[n] - mean[0];
                double y = xyz[n + 1] - mean[1];
                double z = xyz[n + 2] - mean[2];
                xx += x * x;
                xy += x * y;
                yy += y * y;
                xz += x * z;
                yz += y * z;
                xs.accept(xyz[n]);
                ys.accept(xyz[n + 1]);
            }
        }
        double determinant = xx * yy - xy * xy;
        if (!(determinant > 1e-9 * xx * yy)) {
            return NONE;
        }
        double alongX = (xz * yy - yz * xy) / determinant;
        double alongY = (yz * xx - xz * xy) / determinant;
        double riseMm = Math.abs(alongX) * (xs.getMax() - xs.getMin()) + Math.abs(alongY) * (ys.getMax() - ys.getMin());
        return riseMm < LEAST_RISE_MM ? NONE : new Lean(alongX, alongY, xs.getAverage(), ys.getAverage());
    }

    boolean isLevel() {
        return alongX == 0 && alongY == 0;
    }

    double degrees() {
        return Math.toDegrees(Math.atan(Math.hypot(alongX, alongY)));
    }

    /** Returns how much higher a plane is at a point than at the pivot. */
    double riseMm(double xMm, double yMm) {
        return alongX * (xMm - pivotXMm) + alongY * (yMm - pivotYMm);
    }
}
