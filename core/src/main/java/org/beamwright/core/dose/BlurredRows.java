package org.beamwright.core.dose;

import java.util.Arrays;

/** A fluence map's rows convolved with a Gaussian along x. Each is its sharp self plus a correction around every edge where it steps. */
final class BlurredRows {
    private final FluenceMap map;
    private final int reach;

    /** For each edge, the first node that is not left of it. */
    private final int[] nodes;

    /** For each edge, a blurred unit step less the sharp one, at the nodes within reach. All rows share them. */
    private final float[] corrections;

    /**
     * @param perMm one over the Gaussian's width
     * @param reach in nodes
     */
    BlurredRows(FluenceMap map, float firstMm, float nodesPerMm, float perMm, int reach) {
        this.map = map;
        this.reach = reach;
        nodes = new int[map.columns() + 1];
        corrections = new float[nodes.length * 2 * reach];
        for (int edge = 0; edge < nodes.length; edge++) {
            float edgeMm = (float) map.xEdgesMm()[edge] - firstMm;
            nodes[edge] = (int) Math.ceil(edgeMm * nodesPerMm);
            for (int i = -reach; i < reach; i++) {
                corrections[(2 * edge + 1) * reach + i] =
                        Gauss.below(((nodes[edge] + i) / nodesPerMm - edgeMm) * perMm) - (i < 0 ? 0 : 1);
            }
        }
    }

    /** Writes a row's values at the nodes, and returns whether any of it is open. */
    boolean write(int row, float[] line) {
        Arrays.fill(line, 0);
        boolean open = false;
        int from = 0;
        float before = 0;
        for (int edge = 0; edge < nodes.length; edge++) {
            float after = edge < map.columns() ? map.mu()[row * map.columns() + edge] : 0;
            if (after != before) {
                for (int i = from; i < nodes[edge]; i++) {
                    line[i] += before;
                }
                correct(edge, after - before, line);
                from = nodes[edge];
                before = after;
                open = true;
            }
        }
        for (int i = 0; i < line.length && open; i++) {
            line[i] = line[i] > 0 ? line[i] : 0;
        }
        return open;
    }

    private void correct(int edge, float step, float[] line) {
        int offset = (2 * edge + 1) * reach - nodes[edge];
        int end = Math.min(line.length, nodes[edge] + reach);
        for (int i = Math.max(0, nodes[edge] - reach); i < end; i++) {
            line[i] += step * corrections[offset + i];
        }
    }
}
