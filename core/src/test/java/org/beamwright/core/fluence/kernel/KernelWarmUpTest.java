package org.beamwright.core.fluence.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class KernelWarmUpTest {
    /** The program turns off the vectors' index checks, so only a test would see the warm-up pass the end of an array. */
    @Test
    void itsArgumentsAreValidForEitherKernels() {
        float[] scalar = new KernelWarmUp(new ScalarKernels()).pass();
        assertThat(scalar[0]).isPositive();
        assertThat(new KernelWarmUp(new VectorKernels()).pass()).isEqualTo(scalar);
    }
}
