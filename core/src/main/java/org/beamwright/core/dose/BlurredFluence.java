package org.beamwright.core.dose;

import java.util.Arrays;

/** A fluence map convolved with one Gaussian: exact at the nodes of a square mesh, and interpolated between them. */
final class BlurredFluence {
    private static final double NODES_PER_SIGMA = 3;
    private static final double REACH_SIGMAS = 4;

    private final float firstXMm;
    private final float firstYMm;
    private final float nodesPerMm;
    private final int width;
    private final int height;
    private final float[] mu;

    BlurredFluence(FluenceMap map, double sigmaMm) {
        double stepMm = sigmaMm / NODES_PER_SIGMA;
        nodesPerMm = (float) (1 / stepMm);
        // Interpolating blurs by a variance of step² / 6, which is taken off beforehand.
        float perMm = (float) (1 / Math.sqrt(sigmaMm * sigmaMm - stepMm * stepMm / 6));
        double reachMm = REACH_SIGMAS * sigmaMm;
        double[] xEdgesMm = map.xEdgesMm();
        double[] yEdgesMm = map.yEdgesMm();
        // Nodes lie at multiples of the step, so that dose is linear in fluence whatever the maps' edges.
        firstXMm = (float) (stepMm * Math.floor((xEdgesMm[0] - reachMm) / stepMm));
        firstYMm = (float) (stepMm * Math.floor((yEdgesMm[0] - reachMm) / stepMm));
        width = (int) ((xEdgesMm[map.columns()] + reachMm - firstXMm) / stepMm) + 2;
        height = (int) ((yEdgesMm[map.rows()] + reachMm - firstYMm) / stepMm) + 2;
        mu = new float[width * height];
        float[] line = new float[width];
        float[][] lines = new float[height][width];
        for (int row = 0; row < map.rows(); row++) {
            Arrays.fill(line, 0);
            int column = 0;
            while (column < map.columns()) {
                float open = map.mu()[row * map.columns() + column];
                int end = column + 1;
                while (end < map.columns() && map.mu()[row * map.columns() + end] == open) {
                    end++;
                }
                float leftMm = (float) xEdgesMm[column] - firstXMm;
                float rightMm = (float) xEdgesMm[end] - firstXMm;
                for (int i = node(leftMm - reachMm, width); open != 0 && i <= node(rightMm + reachMm, width); i++) {
                    line[i] += open * share(leftMm, rightMm, i / nodesPerMm, perMm);
                }
                column = end;
            }
            float lowMm = (float) yEdgesMm[row] - firstYMm;
            float highMm = (float) yEdgesMm[row + 1] - firstYMm;
            for (int j = node(lowMm - reachMm, height); j <= node(highMm + reachMm, height); j++) {
                addScaled(lines[j], line, share(lowMm, highMm, j / nodesPerMm, perMm));
            }
        }
        for (int j = 0; j < height; j++) {
            System.arraycopy(lines[j], 0, mu, j * width, width);
        }
    }

    float at(float xMm, float yMm) {
        float u = (xMm - firstXMm) * nodesPerMm;
        float v = (yMm - firstYMm) * nodesPerMm;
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

    private int node(double fromFirstMm, int nodes) {
        return Math.max(0, Math.min(nodes - 1, (int) Math.round(fromFirstMm * nodesPerMm)));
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
