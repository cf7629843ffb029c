package org.beamwright.core.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoxDescentTest {
    /** With x at most 0.5, Rosenbrock's function is least at (0.5, 0.25). The third variable may not move at all. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-60, 1, 1e60})
    void findsAMinimumOnABoundAtAnyScaleOfTheObjective(double scale) {
        Differentiable rosenbrock = (p, gradient) -> {
            double valley = p[1] - p[0] * p[0];
            gradient[0] = scale * (-400 * p[0] * valley - 2 * (1 - p[0]));
            gradient[1] = scale * 200 * valley;
            gradient[2] = scale;
            return scale * (100 * valley * valley + (1 - p[0]) * (1 - p[0]) + p[2]);
        };
        BoxDescent descent = new BoxDescent(
                new double[] {-2, -2, 3}, new double[] {0.5, Double.POSITIVE_INFINITY, 3}, new double[] {1, 4, 1});

        assertThat(descent.minimise(rosenbrock, new double[] {-1.2, 1, 0}, 300))
                .containsExactly(new double[] {0.5, 0.25, 3}, within(1e-5));
    }
}
