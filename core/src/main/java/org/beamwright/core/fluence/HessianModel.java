package org.beamwright.core.fluence;

import java.util.Arrays;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.dense.Preconditioner;
import org.beamwright.core.fluence.dense.ScaledVariables;
import org.beamwright.core.fluence.dense.SymmetricMatrix;
import org.beamwright.core.fluence.kernel.Processor;
import org.beamwright.core.fluence.kernel.Vectors;

/** The Hessian that an interior-point method factorises. */
sealed interface HessianModel {
    /**
     * Factorises the model plus a barrier.
     *
     * @param barrier s / x, and infinite for a variable that is held at 0
     */
    Preconditioner factorise(Point point, double[] barrier);

    /** The Hessian at the current point, without the variables whose barrier far outweighs it. */
    record True(FluenceProblem problem, Parallel parallel) implements HessianModel {
        private static final double OUTWEIGHS = 3;

        @Override
        public Preconditioner factorise(Point point, double[] barrier) {
            double[] own = problem.diagonal(point.curvatures(), parallel);
            double[] total = Vectors.plus(own, 1, barrier);
            ScaledVariables variables = ScaledVariables.of(total, j -> barrier[j] < OUTWEIGHS * own[j]);
            SymmetricMatrix hessian = HessianBuilder.build(problem, point.curvatures(), variables, parallel);
            return Preconditioner.of(hessian, variables, barrier, total, parallel);
        }
    }

    /** The Hessian at the first point, either kept as it is or given a BFGS update at each later point. */
    final class Stored implements HessianModel {
        private final FluenceProblem problem;
        private final Parallel parallel;
        private final boolean updated;
        private final double[] firstDiagonal;
        private final ScaledVariables variables;
        private final SymmetricMatrix hessian;
        private Point previous;

        Stored(FluenceProblem problem, Point first, boolean[] used, boolean updated, Parallel parallel) {
            this.problem = problem;
            this.parallel = parallel;
            this.updated = updated;
            firstDiagonal = problem.diagonal(first.curvatures(), parallel);
            variables = ScaledVariables.of(firstDiagonal, j -> used[j] && firstDiagonal[j] > 0);
            hessian = HessianBuilder.build(problem, first.curvatures(), variables, parallel);
            previous = first;
        }

        @Override
        public Preconditioner factorise(Point point, double[] barrier) {
            if (updated) {
                update(point);
            }
            // Curvature that has appeared since the first point is made up for on the diagonal.
            double[] added = problem.diagonal(point.curvatures(), parallel);
            Arrays.setAll(added, j -> barrier[j] + Math.max(0, added[j] - 2 * firstDiagonal[j]));
            double[] total = Vectors.plus(firstDiagonal, 1, added);
            ScaledVariables rescaled = ScaledVariables.of(total, j -> variables.place()[j] >= 0);
            float[] ratio = new float[hessian.paddedSize()];
            for (int place = 0; place < variables.size(); place++) {
                ratio[place] = (float) (rescaled.factor()[place] / variables.factor()[place]);
            }
            return Preconditioner.of(hessian.scaled(ratio, parallel), rescaled, added, total, parallel);
        }

        private void update(Point point) {
            double[] moved = Vectors.plus(point.x(), -1, previous.x());
            double[] gradientChange = Vectors.plus(point.gradient(), -1, previous.gradient());
            previous = point;
            double norm = Math.sqrt(Vectors.dot(moved, gradientChange));
            float[] step = new float[hessian.paddedSize()];
            float[] change = new float[step.length];
            for (int j = 0; j < moved.length; j++) {
                int place = variables.place()[j];
                if (place >= 0) {
                    step[place] = (float) (moved[j] / variables.factor()[place] / norm);
                    change[place] = (float) (gradientChange[j] * variables.factor()[place] / norm);
                }
            }
            float[] expected = hessian.times(step);
            float modelled = Processor.KERNELS.dot(step, 0, expected, 0, step.length);
            float seen = Processor.KERNELS.dot(step, 0, change, 0, step.length);
            // A change of many orders would not survive in single precision.
            if (seen > 1e-3 * modelled && modelled > 1e-3 * seen) {
                hessian.addOuterProduct(-1 / modelled, expected);
                hessian.addOuterProduct(1 / seen, change);
            }
        }
    }
}
