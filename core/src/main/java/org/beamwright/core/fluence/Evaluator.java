package org.beamwright.core.fluence;

import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.kernel.Kernels;
import org.beamwright.core.fluence.kernel.Panel;
import org.beamwright.core.fluence.kernel.Processor;
import org.beamwright.core.fluence.kernel.QuadraticTerms;
import org.beamwright.core.fluence.kernel.Span;
import org.beamwright.core.fluence.kernel.Tiles;
import org.beamwright.core.fluence.kernel.Vectors;

/**
 * The objective and its gradient in single precision, from one pass over the matrix: each tile gives its doses, their
 * penalties and its share of the gradient while it is in the cache. Not for several threads at once.
 */
public final class Evaluator {
    private static final int H = Tiles.HEIGHT;

    private static final float[] NO_DOSE = new float[H];

    private final TiledProblem problem;
    private final Penalties penalties;
    private final Parallel parallel;
    private final double scale;
    private final List<GroupPass> passes;
    private final Deque<float[]> spareLanes = new ConcurrentLinkedDeque<>();
    private final double[] partValues;
    private final Panel[][] partPanels;

    Evaluator(TiledProblem problem, int depth, Parallel parallel) {
        this.problem = problem;
        this.penalties = problem.penalties();
        this.parallel = parallel;
        this.scale = Math.scalb(1.0, -Math.getExponent(Math.max(1e-300, Vectors.max(penalties.weight()))));
        this.partValues = new double[problem.matrix().parts().size()];
        this.partPanels = problem.matrix().parts().stream()
                .map(part -> part.panelsToDepth(depth))
                .toArray(Panel[][]::new);
        this.passes = problem.phaseGroups().stream().map(GroupPass::new).toList();
    }

    /** Returns the objective at x, and overwrites {@code gradient}. */
    public double valueAndGradient(double[] x, double[] gradient) {
        InfluenceMatrix.requireLength(x, problem.variables());
        InfluenceMatrix.requireLength(gradient, x.length);
        float[] single = new float[Vectors.padded(x.length)];
        for (int j = 0; j < x.length; j++) {
            single[j] = (float) x[j];
        }
        float[] scaled = new float[single.length];
        double value = valueAndScaledGradient(single, scaled);
        double unscale = 1 / scale;
        for (int j = 0; j < x.length; j++) {
            gradient[j] = scaled[j] * unscale;
        }
        return value;
    }

    /** Returns the factor that keeps the gradient within the range of a float. */
    double scale() {
        return scale;
    }

    /** Takes padded vectors, and writes the gradient times {@link #scale()}. */
    double valueAndScaledGradient(float[] x, float[] gradient) {
        Arrays.fill(gradient, 0);
        double value = 0;
        for (GroupPass pass : passes) {
            value += pass.run(x, gradient);
        }
        return value / scale;
    }

    private final class GroupPass {
        private final PhaseGroup phaseGroup;
        private final QuadraticTerms quadratic;
        /** The terms of other powers, by tile. */
        private final int[][] others;

        private final float[] fluence = new float[problem.matrix().columns()];

        private final float[][] partGradients = new float[partValues.length][fluence.length];

        GroupPass(PhaseGroup phaseGroup) {
            this.phaseGroup = phaseGroup;
            this.quadratic = phaseGroup.quadraticTerms(penalties, scale);
            this.others = new int[problem.matrix().tiles()][];
            int[] counts = new int[others.length];
            int[] terms = penalties.areQuadratic()
                    ? new int[0]
                    : IntStream.range(phaseGroup.fromTerm(), phaseGroup.toTerm())
                            .filter(k -> penalties.power()[k] != 2)
                            .toArray();
            for (int k : terms) {
                counts[penalties.row()[k] / H]++;
            }
            Arrays.setAll(others, tile -> new int[counts[tile]]);
            for (int k : terms) {
                int tile = penalties.row()[k] / H;
                others[tile][--counts[tile]] = k;
            }
        }

        double run(float[] x, float[] gradient) {
            Arrays.fill(fluence, 0);
            for (int phase = 0; phase < problem.phases(); phase++) {
                if (phaseGroup.has(phase)) {
                    add(x, phase * fluence.length, fluence, 0);
                }
            }
            parallel.forEach(partValues.length, this::runPart);
            for (int phase = 0; phase < problem.phases(); phase++) {
                for (int part = 0; part < partValues.length && phaseGroup.has(phase); part++) {
                    add(partGradients[part], 0, gradient, phase * fluence.length);
                }
            }
            return Vectors.sum(partValues, 0, partValues.length);
        }

        /** Adds one phase's worth of values. */
        private void add(float[] addend, int addendFrom, float[] sum, int sumFrom) {
            int whole = fluence.length / Kernels.LANES * Kernels.LANES;
            Processor.KERNELS.addScaled(sum, sumFrom, 1, addend, addendFrom, whole);
            for (int j = whole; j < fluence.length; j++) {
                sum[sumFrom + j] += addend[addendFrom + j];
            }
        }

        private void runPart(int index) {
            Span part = problem.matrix().parts().get(index);
            Panel[] panels = partPanels[index];
            float[] spare = spareLanes.pollFirst();
            float[] lanes = spare == null ? new float[fluence.length * Kernels.SUMS] : spare;
            float[] z = new float[H];
            float[] cost = new float[Kernels.SUMS];
            double value = 0;
            for (int tile = part.from(); tile < part.to(); tile++) {
                if (phaseGroup.penalisedTiles()[tile]) {
                    value += runTile(panels, tile, z, cost, lanes);
                }
            }
            partValues[index] = value;
            for (int j = 0; j < fluence.length; j++) {
                partGradients[index][j] = Vectors.sumEight(lanes, j * Kernels.SUMS);
            }
            Arrays.fill(lanes, 0);
            spareLanes.addFirst(lanes);
        }

        private double runTile(Panel[] panels, int tile, float[] z, float[] cost, float[] lanes) {
            System.arraycopy(NO_DOSE, 0, z, 0, H);
            for (Panel panel : panels) {
                Processor.KERNELS.addDose(panel, tile, fluence, z);
            }
            boolean active = others[tile].length == 0
                    ? Processor.KERNELS.penalise(quadratic, tile, z, cost)
                    : penaliseMixed(tile, z, cost);
            if (active) {
                for (Panel panel : panels) {
                    Processor.KERNELS.addGradient(panel, tile, z, lanes);
                }
            }
            return Vectors.sumEight(cost, 0);
        }

        private boolean penaliseMixed(int tile, float[] z, float[] cost) {
            float[] dose = z.clone();
            boolean active = Processor.KERNELS.penalise(quadratic, tile, z, cost);
            for (int k : others[tile]) {
                int row = penalties.row()[k] % H;
                double excess = penalties.excess(k, dose[row]);
                if (excess > 0) {
                    z[row] += (float) (scale * penalties.side()[k] * penalties.slope(k, excess));
                    cost[0] += (float) (scale * penalties.cost(k, excess));
                    active = true;
                }
            }
            return active;
        }
    }
}
