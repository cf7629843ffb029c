package org.beamwright.core.fit;

import java.util.Arrays;
import java.util.List;

/** Arithmetic on sampled curves. */
public final class Curves {
    private Curves() {}

    /** Returns the Euclidean norm of a curve's difference from a reference, over the reference's peak. */
    public static double variation(double[] curve, double[] reference) {
        double sum = 0;
        for (int n = 0; n < curve.length; n++) {
            sum += (curve[n] - reference[n]) * (curve[n] - reference[n]);
        }
        return sum == 0 ? 0 : Math.sqrt(sum) / peak(reference);
    }

    public static double peak(double[] curve) {
        return curve[peakIndex(curve)];
    }

    public static int peakIndex(double[] curve) {
        int best = 0;
        for (int n = 1; n < curve.length; n++) {
            best = curve[n] > curve[best] ? n : best;
        }
        return best;
    }

    public static double[] mean(List<double[]> curves) {
        double[] mean = new double[curves.get(0).length];
        for (double[] curve : curves) {
            for (int n = 0; n < mean.length; n++) {
                mean[n] += curve[n] / curves.size();
            }
        }
        return mean;
    }

    /** Interpolates linearly between ascending places, and is level beyond them. */
    public static double at(double[] places, double[] values, double place) {
        int found = Arrays.binarySearch(places, place);
        int above = found >= 0 ? found : -found - 1;
        if (above == 0 || above == places.length) {
            return values[Math.min(above, places.length - 1)];
        }
        double share = (place - places[above - 1]) / (places[above] - places[above - 1]);
        return values[above - 1] + share * (values[above] - values[above - 1]);
    }

    /** Turns the means of layers into the values at their borders, from the surface to the last layer's top. */
    public static double[] atBorders(double[] layers) {
        double[] borders = new double[layers.length];
        borders[0] = Math.max(0, 1.5 * layers[0] - 0.5 * layers[1]);
        for (int n = 1; n < layers.length; n++) {
            borders[n] = (layers[n - 1] + layers[n]) / 2;
        }
        return borders;
    }
}
