package org.beamwright.core.fluence;

import java.util.Optional;
import org.beamwright.core.fluence.kernel.Processor;

/** Tells which inner loops this process uses: the vector ones, or the scalar ones. */
public final class KernelChoice {
    private KernelChoice() {}

    /** Says why this process uses the slower scalar kernels, if it does. */
    public static Optional<String> warning() {
        return Processor.VECTOR_OBSTACLE.map(
                reason -> "fluence optimisation uses scalar code, several times slower, because " + reason);
    }
}
