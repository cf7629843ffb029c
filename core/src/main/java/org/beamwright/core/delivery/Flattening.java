package org.beamwright.core.delivery;

import java.util.Arrays;

/** Lowers a profile's peaks and fills its valleys until a sweep of given length can deliver it (total-variation denoising). */
final class Flattening {
    private static final int STRENGTHS = 60;
    private static final int PASSES = 20;

    private Flattening() {}

    /** Returns the sum of the profile's rises, which is the fewest monitor units that deliver it. */
    static double rises(double[] profile) {
        double sum = 0;
        for (int c = 0; c < profile.length; c++) {
            sum += Math.max(0, profile[c] - (c == 0 ? 0 : profile[c - 1]));
        }
        return sum;
    }

    /** Columns with no fluence stay closed. */
    static double[] within(double[] profile, double totalMu) {
        double[] flat = profile.clone();
        double[] flow = new double[profile.length + 1];
        double strength = totalMu / 200;
        for (int step = 0; step < STRENGTHS && rises(flat) > totalMu; step++, strength *= 1.2) {
            for (int pass = 0; pass < PASSES; pass++) {
                for (int edge = 0; edge < flow.length; edge++) {
                    level(profile, flat, flow, edge, strength);
                }
            }
        }
        Arrays.setAll(flat, c -> Math.max(0, flat[c]));
        return flat;
    }

    /** Moves fluence across one edge, up to the strength in all. */
    private static void level(double[] profile, double[] flat, double[] flow, int edge, double strength) {
        boolean leftFree = edge > 0 && profile[edge - 1] > 0;
        boolean rightFree = edge < profile.length && profile[edge] > 0;
        double fall = (leftFree ? flat[edge - 1] : 0) - (rightFree ? flat[edge] : 0);
        double moved = Math.max(-strength, Math.min(strength, flow[edge] + (leftFree && rightFree ? fall / 2 : fall)))
                - flow[edge];
        flow[edge] += moved;
        if (leftFree) {
            flat[edge - 1] -= moved;
        }
        if (rightFree) {
            flat[edge] += moved;
        }
    }
}
