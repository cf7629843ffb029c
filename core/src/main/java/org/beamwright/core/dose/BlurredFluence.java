package org.beamwright.core.dose;

import org.beamwright.core.Internal;

/** A fluence map convolved with one Gaussian: exact at the nodes of a mesh, and interpolated between them. */
@Internal
public final class BlurredFluence {
    private static final double NODES_PER_SIGMA = 3;
    private static final double REACH_SIGMAS = 4;

    private final float firstXMm;
    private final float firstYMm;
    private final float xNodesPerMm;
    private final float yNodesPerMm;
    private final int width;
    private final int height;
    private final float[] mu;

    public BlurredFluence(FluenceMap map, double xSigmaMm, double ySigmaMm) {
        double xStepMm = xSigmaMm / NODES_PER_SIGMA;
        double yStepMm = ySigmaMm / NODES_PER_SIGMA;
        xNodesPerMm = (float) (1 / xStepMm);
        yNodesPerMm = (float) (1 / yStepMm);
        // Interpolating blurs by a variance of step² / 6, which is taken off beforehand.
        float xPerMm = (float) (1 / Math.sqrt(xSigmaMm * xSigmaMm - xStepMm * xStepMm / 6));
        float yPerMm = (float) (1 / Math.sqrt(ySigmaMm * ySigmaMm - yStepMm * yStepMm / 6));
        double xReachMm = REACH_SIGMAS * xSigmaMm;
        double yReachMm = REACH_SIGMAS * ySigmaMm;
        double[] xEdgesMm = map.xEdgesMm();
        double[] yEdgesMm = map.yEdgesMm();
        // Nodes lie at multiples of the step, so that dose is linear in fluence whatever the maps' edges.
        firstXMm = (float) (xStepMm * Math.floor((xEdgesMm[0] - xReachMm) / xStepMm));
        firstYMm = (float) (yStepMm * Math.floor((yEdgesMm[0] - yReachMm) / yStepMm));
        width = (int) ((xEdgesMm[map.columns()] + xReachMm - firstXMm) / xStepMm) + 2;
        height = (int) ((yEdgesMm[map.rows()] + yReachMm - firstYMm) / yStepMm) + 2;
        mu = new float[width * height];
        float[] line = new float[width];
        float[][] lines = new float[height][width];
        BlurredRows across =
                new BlurredRows(map, firstXMm, xNodesPerMm, xPerMm, (int) Math.ceil(xReachMm * xNodesPerMm));
        for (int row = 0; row < map.rows(); row++) {
            if (!across.write(row, line)) {
                continue;
            }
            float lowMm = (float) yEdgesMm[row] - firstYMm;
            float highMm = (float) yEdgesMm[row + 1] - firstYMm;
            int top = node((highMm + yReachMm) * yNodesPerMm, height);
            for (int j = node((lowMm - yReachMm) * yNodesPerMm, height); j <= top; j++) {
                addScaled(lines[j], line, share(lowMm, highMm, j / yNodesPerMm, yPerMm));
            }
        }
        for (int j = 0; j < height; j++) {
            System.arraycopy(lines[j], 0, mu, j * width, width);
        }
    }

    public float at(float xMm, float yMm) {
        float u = (xMm - firstXMm) * xNodesPerMm;
        float v = (yMm - firstYMm) * yNodesPerMm;
        if (!(u >= 0 && v >= 0 && u < width - 1 && v < height - 1)) {
            return 0;
        }
        int i = (int) u;
        int j = (int) v;
        int node = j * width + i;
        float lower = mu[node] + (u - i) * (mu[node + 1] - mu[node]);
        float upper = mu[node + width] + (u - i) * (mu[node + width + 1] - mu[node + width]);
        return lower + (v - j) * (upper - lower);
    }

    private static int node(double place, int nodes) {
        return Math.max(0, Math.min(nodes - 1, (int) Math.round(place)));
    }

    private static float share(float fromMm, float toMm, float atMm, float perMm) {
        return Gauss.below((toMm - atMm) * perMm) - Gauss.below((fromMm - atMm) * perMm);
    }

    private static void addScaled(float[] sum, float[] line, float factor) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * line[i];
        }
    }
}
