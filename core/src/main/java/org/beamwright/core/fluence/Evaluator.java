package org.beamwright.core.fluence;

import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.beamwright.core.Parallel;

/**
 * The objective and its gradient in single precision, from one pass over the matrix: each tile gives its doses, their
 * penalties and its share of the gradient while it is in the cache. Not for several threads at once.
 */
public final class Evaluator {
    private static final int H = Tiles.HEIGHT;

    private static final float[] NO_DOSE = new float[H];

    private final FluenceProblem problem;
    private final Penalties penalties;
    private final Parallel parallel;
    private final double scale;
    private final List<LayerPass> passes;
    private final Deque<float[]> spareLanes = new ConcurrentLinkedDeque<>();
    private final double[] partValues;

    Evaluator(FluenceProblem problem, Penalties penalties, Parallel parallel) {
        this.problem = problem;
        this.penalties = penalties;
        this.parallel = parallel;
        this.scale = Math.scalb(1.0, -Math.getExponent(Math.max(1e-300, Vectors.max(penalties.weight()))));
        this.partValues = new double[problem.matrix().parts().size()];
        this.passes = problem.layers().stream().map(LayerPass::new).toList();
    }

    /** Returns the objective at x, and overwrites {@code gradient}. */
    public double valueAndGradient(double[] x, double[] gradient) {

        InfluenceMatrix.requireLength(x, problem.variables());
        InfluenceMatrix.requireLength(gradient, x.length);
        Arrays.fill(gradient, 0);
        double value = 0;
        for (LayerPass pass : passes) {
            value += pass.run(x, gradient);
        }
        return value;
    }

    private final class LayerPass {
        private final Layer layer;
        private final QuadraticTerms quadratic;
        /** The terms of other powers, by tile. */
        private final int[][] others;

        private final float[] fluence = new float[problem.matrix().columns()];

        private final float[][] partGradients = new float[partValues.length][fluence.length];

        LayerPass(Layer layer) {
            this.layer = layer;
            this.quadratic = QuadraticTerms.of(penalties, layer, scale);
            this.others = new int[problem.matrix().tiles()][];
            Arrays.fill(others, new int[0]);
            for (int k = layer.fromTerm(); k < layer.toTerm(); k++) {
                if (penalties.power()[k] != 2) {
                    int tile = penalties.row()[k] / H;
                    others[tile] = Arrays.copyOf(others[tile], others[tile].length + 1);
                    others[tile][others[tile].length - 1] = k;
                }
            }
        }

        double run(double[] x, double[] gradient) {
            double[] sum = layer.fluence(x, fluence.length);
            for (int j = 0; j < sum.length; j++) {
                fluence[j] = (float) sum[j];
            }
            parallel.forEach(partValues.length, this::runPart);
            Arrays.fill(sum, 0);
            double value = 0;
            double unscale = 1 / scale;
            for (int part = 0; part < partValues.length; part++) {
                value += partValues[part];
                float[] share = partGradients[part];
                for (int j = 0; j < sum.length; j++) {
                    sum[j] += share[j] * unscale;
                }
            }
            layer.spread(sum, gradient);
            return value * unscale;
        }

        private void runPart(int index) {
            Span part = problem.matrix().parts().get(index);
            Panel[] panels = part.panels().toArray(Panel[]::new);
            float[] spare = spareLanes.pollFirst();
            float[] lanes = spare == null ? new float[fluence.length * H] : spare;
            float[] z = new float[H];
            float[] cost = new float[H];
            double value = 0;
            for (int tile = part.from(); tile < part.to(); tile++) {
                if (layer.penalisedTiles()[tile]) {
                    value += runTile(panels, tile, z, cost, lanes);
                }
            }
            partValues[index] = value;
            for (int j = 0; j < fluence.length; j++) {
                partGradients[index][j] = Vectors.sumBlock(lanes, j * H);
            }
            Arrays.fill(lanes, 0);
            spareLanes.addFirst(lanes);
        }

        private double runTile(Panel[] panels, int tile, float[] z, float[] cost, float[] lanes) {
            System.arraycopy(NO_DOSE, 0, z, 0, H);
            for (Panel panel : panels) {
                Kernels.CHOSEN.addDose(panel, tile, fluence, z);
            }
            boolean active = others[tile].length == 0
                    ? Kernels.CHOSEN.penalise(quadratic, tile, z, cost)
                    : penaliseMixed(tile, z, cost);
            if (active) {
                for (Panel panel : panels) {
                    Kernels.CHOSEN.addGradient(panel, tile, z, lanes);
                }
            }
            return Vectors.sumBlock(cost, 0);
        }

        private boolean penaliseMixed(int tile, float[] z, float[] cost) {
            float[] dose = z.clone();
            boolean active = Kernels.CHOSEN.penalise(quadratic, tile, z, cost);
            for (int k : others[tile]) {
                int row = penalties.row()[k] % H;
                double excess = penalties.excess(k, dose[row]);
                if (excess > 0) {
                    z[row] += (float) (scale * penalties.side()[k] * penalties.slope(k, excess));
                    cost[row] += (float) (scale * penalties.cost(k, excess));
                    active = true;
                }
            }
            return active;
        }
    }
}
