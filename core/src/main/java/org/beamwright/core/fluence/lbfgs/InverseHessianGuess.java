package org.beamwright.core.fluence.lbfgs;

import org.beamwright.core.Internal;
import org.beamwright.core.fluence.kernel.Processor;

/** The matrix that L-BFGS starts from and corrects. Its scale does not matter, since the latest step sets that. */
@Internal
public interface InverseHessianGuess {
    /** For variables whose units already make their curvatures alike. */
    InverseHessianGuess IDENTITY = (q, free, y) -> Processor.KERNELS.dot(y, 0, y, 0, y.length);

    /**
     * Multiplies q by the matrix, and returns y^T times the matrix times y, since one pass can serve both. Entries that are not free must be
     * 0 in both, and stay so.
     */
    float apply(float[] q, float[] free, float[] y);
}
