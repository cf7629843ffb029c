package org.beamwright.core.fluence;

import org.beamwright.core.fluence.dense.Preconditioner;
import org.beamwright.core.fluence.kernel.Vectors;

/**
 * Solves (Hessian + barrier) dx = rhs by preconditioned conjugate gradients in double precision. The products use the
 * true Hessian whatever was factorised, which is why every variant converges.
 */
final class NewtonSystem {
    private static final int MAX_PRODUCTS = 200;
    /** The residual to reach, as a share of the first. It can be loose, since the next iteration corrects the step. */
    private static final double TOLERANCE = 0.05;

    /** A step with the change that it makes to each term's dose and, to first order, to the gradient. */
    record Step(double[] x, double[] doses, double[] gradient, int products) {}

    private NewtonSystem() {}

    static Step solve(SolverRun run, Point point, double[] barrier, Preconditioner preconditioner, double[] rhs) {
        double[] move = new double[rhs.length];
        double[] doseChange = new double[point.doses().length];
        double[] gradientChange = new double[rhs.length];
        double[] residual = rhs.clone();
        double[] direction = preconditioner.apply(residual);
        double size = Vectors.dot(residual, direction);
        double goal = TOLERANCE * TOLERANCE * size;
        int products = 0;
        for (; products < MAX_PRODUCTS && size > goal && !run.outOfTime(); products++) {
            double[] doses = run.problem.doses(direction, run.parallel);
            double[] hessianTimes = run.problem.gradient(Vectors.product(point.curvatures(), doses), run.parallel);
            double[] image = new double[rhs.length];
            for (int j = 0; j < image.length; j++) {
                image[j] = direction[j] == 0 ? hessianTimes[j] : hessianTimes[j] + barrier[j] * direction[j];
            }
            double length = size / Vectors.dot(direction, image);
            if (!(length > 0 && Double.isFinite(length))) {
                break;
            }
            Vectors.addScaled(move, length, direction);
            Vectors.addScaled(doseChange, length, doses);
            Vectors.addScaled(gradientChange, length, hessianTimes);
            Vectors.addScaled(residual, -length, image);
            double[] corrected = preconditioner.apply(residual);
            double nextSize = Vectors.dot(residual, corrected);
            direction = Vectors.plus(corrected, nextSize / size, direction);
            size = nextSize;
        }
        return new Step(move, doseChange, gradientChange, products);
    }
}
