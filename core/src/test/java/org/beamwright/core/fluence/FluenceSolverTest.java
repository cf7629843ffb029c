package org.beamwright.core.fluence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.beamwright.core.Parallel;
import org.junit.jupiter.api.Test;

class FluenceSolverTest {
    @Test
    void oneBeamletSettlesAtTheWeightedMeanOfTwoThresholds() {
        SparseRows rows = new SparseRows(1, new int[] {0, 1}, new int[] {0}, new float[] {0.5f});
        PenaltyTerms terms = new PenaltyTerms(
                new int[2], new byte[] {-1, 1}, new double[] {70, 30}, new double[] {3, 1}, new double[] {2, 2});
        Solution solution = FluenceSolver.solve(
                FluenceProblem.of(InfluenceMatrix.of(rows), terms),
                SolverSettings.firstOrder(1e-6),
                null,
                Parallel.SERIAL);
        assertThat(solution.x()[0]).isCloseTo(120, within(1e-3));
        assertThat(solution.objective()).isCloseTo(1200, within(1e-3));
    }
}
