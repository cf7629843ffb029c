package org.beamwright.core.fluence.dense;

import org.beamwright.core.Internal;
import org.beamwright.core.Parallel;

/**
 * An approximate inverse of Hessian + barrier: a Cholesky factor for some variables and the diagonal for the others.
 *
 * @param diagonal of Hessian + barrier, and infinite for a variable that is held at 0
 */
@Internal
public record Preconditioner(ScaledVariables variables, Cholesky factor, double[] diagonal) {
    /** Keeps the factorisation of duplicate beamlets clear of rounding errors. */
    private static final double RIDGE = 2e-6;

    /** Takes over a Hessian that is scaled as the variables say. */
    public static Preconditioner of(
            SymmetricMatrix hessian,
            ScaledVariables variables,
            double[] barrier,
            double[] diagonal,
            Parallel parallel) {
        for (int j = 0; j < barrier.length; j++) {
            int place = variables.place()[j];
            if (place >= 0) {
                double scale = variables.factor()[place];
                hessian.addToDiagonal(place, barrier[j] * scale * scale + RIDGE);
            }
        }
        return new Preconditioner(variables, new Cholesky(hessian, parallel), diagonal);
    }

    public double[] apply(double[] residual) {
        int[] place = variables.place();
        double norm = Double.MIN_NORMAL;
        for (int j = 0; j < place.length; j++) {
            norm = Math.max(
                    norm, place[j] < 0 ? 0 : Math.abs(residual[j]) * variables.factor()[place[j]]);
        }
        float[] dense = new float[factor.paddedSize()];
        for (int j = 0; j < place.length; j++) {
            if (place[j] >= 0) {
                dense[place[j]] = (float) (residual[j] * variables.factor()[place[j]] / norm);
            }
        }
        factor.solve(dense);
        double[] result = new double[place.length];
        for (int j = 0; j < place.length; j++) {
            result[j] = place[j] < 0
                    ? residual[j] / diagonal[j]
                    : dense[place[j]] * variables.factor()[place[j]] * norm;
        }
        return result;
    }
}
