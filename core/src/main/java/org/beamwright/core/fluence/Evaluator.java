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
 * The objective and its gradient in single precision, from one pass over the matrix: each run of tiles gives its doses, their
 * penalties and its share of the gradient while it is in the cache. Not for several threads at once.
 */
public final class Evaluator {
    private static final int H = Tiles.HEIGHT;

    private static final float[] NO_DOSE = new float[H];

    /** Memory is read quickest in long stretches, and this many blocks, 192 KiB, still fit the second-level cache. */
    private static final int BLOCKS_IN_RUN = 3072;

    private static final int MOST_TILES_IN_RUN = 64;

    private final TiledProblem problem;
    private final Penalties penalties;
    private final Parallel parallel;
    private final double scale;
    private final List<GroupPass> passes;
    private final Deque<Scratch> spareScratch = new ConcurrentLinkedDeque<>();
    private final double[] partValues;
    private final Panel[][] partPanels;

    /** For each part, the first tile of each run, and last its end. */
    private final int[][] runStarts;

    /** What one thread needs for a part. */
    private static final class Scratch {
        final float[][] z = new float[MOST_TILES_IN_RUN][H];
        final float[] cost = new float[Kernels.SUMS];
        final float[] lanes;

        Scratch(int columns) {
            lanes = new float[columns * Kernels.SUMS];
        }

        /** Sums each column's lanes, and clears them. */
        void takeGradient(float[] gradient) {
            for (int j = 0; j < gradient.length; j++) {
                gradient[j] = Vectors.sumEight(lanes, j * Kernels.SUMS);
            }
            Arrays.fill(lanes, 0);
        }
    }

    Evaluator(TiledProblem problem, int depth, Parallel parallel) {
        this.problem = problem;
        this.penalties = problem.penalties();
        this.parallel = parallel;
        this.scale = Math.scalb(1.0, -Math.getExponent(Math.max(1e-300, Vectors.max(penalties.weight()))));
        this.partValues = new double[problem.matrix().parts().size()];
        this.partPanels = problem.matrix().parts().stream()
                .map(part -> part.panelsToDepth(depth))
                .toArray(Panel[][]::new);
        this.runStarts = new int[partPanels.length][];
        Arrays.setAll(runStarts, part -> runStarts(problem.matrix().parts().get(part), partPanels[part]));
        this.passes = problem.phaseGroups().stream().map(GroupPass::new).toList();
    }

    private static int[] runStarts(Span part, Panel[] panels) {
        int[] starts = new int[part.to() - part.from() + 1];
        starts[0] = part.from();
        int runs = 0;
        int blocks = 0;
        for (int end = part.from() + 1; end <= part.to(); end++) {
            for (Panel panel : panels) {
                blocks += panel.start(end) - panel.start(end - 1);
            }
            if (blocks >= BLOCKS_IN_RUN || end - starts[runs] == MOST_TILES_IN_RUN || end == part.to()) {
                starts[++runs] = end;
                blocks = 0;
            }
        }
        return Arrays.copyOf(starts, runs + 1);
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
            Scratch spare = spareScratch.pollFirst();
            Scratch scratch = spare == null ? new Scratch(fluence.length) : spare;
            int[] starts = runStarts[index];
            double value = 0;
            for (int run = 0; run + 1 < starts.length; run++) {
                value += runTiles(partPanels[index], starts[run], starts[run + 1], scratch);
            }
            partValues[index] = value;
            scratch.takeGradient(partGradients[index]);
            spareScratch.addFirst(scratch);
        }

        private double runTiles(Panel[] panels, int from, int to, Scratch scratch) {
            for (int tile = from; tile < to; tile++) {
                System.arraycopy(NO_DOSE, 0, scratch.z[tile - from], 0, H);
            }
            for (Panel panel : panels) {
                addDoses(panel, from, to, scratch.z);
            }
            double value = 0;
            for (int tile = from; tile < to; tile++) {
                if (phaseGroup.penalisedTiles()[tile]) {
                    value += penalise(panels, tile, scratch.z[tile - from], scratch);
                }
            }
            return value;
        }

        private void addDoses(Panel panel, int from, int to, float[][] z) {
            for (int tile = from; tile < to; tile++) {
                if (phaseGroup.penalisedTiles()[tile]) {
                    Processor.KERNELS.addDose(panel, tile, fluence, z[tile - from]);
                }
            }
        }

        /** Returns a tile's cost, and adds its share of the gradient. */
        private double penalise(Panel[] panels, int tile, float[] z, Scratch scratch) {
            boolean active = others[tile].length == 0
                    ? Processor.KERNELS.penalise(quadratic, tile, z, scratch.cost)
                    : penaliseMixed(tile, z, scratch.cost);
            if (active) {
                for (Panel panel : panels) {
                    Processor.KERNELS.addGradient(panel, tile, z, scratch.lanes);
                }
            }
            return Vectors.sumEight(scratch.cost, 0);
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
