package org.beamwright.core.fluence.lbfgs;

import org.beamwright.core.Internal;
import org.beamwright.core.fluence.kernel.Processor;

/** The matrix that L-BFGS starts from and corrects. Its scale does not matter, since the latest step sets that. */
@Internal
public interface InverseHessianGuess {
    /** For variables whose units already make their curvatures alike. */
    InverseHessianGuess IDENTITY = new InverseHessianGuess() {
        @Override
        public float squaredNorm(float[] q) {
            return Processor.KERNELS.dot(q, 0, q, 0, q.length);
        }

        @Override
        public void apply(float[] q, float[] free) {}
    };

    /** Returns q^T times the matrix times q. */
    float squaredNorm(float[] q);

    /** Multiplies q by the matrix. Entries that are not free must be 0, and stay so. */
    void apply(float[] q, float[] free);
}
