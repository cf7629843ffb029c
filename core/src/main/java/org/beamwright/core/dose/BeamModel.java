package org.beamwright.core.dose;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** What is known of a linac's beam. */
public record BeamModel(String name, PencilKernel kernel) {
    private static final BeamModel BUILT_IN = fitted();

    /** Returns a 6 MV beam for which 100 MU give 1 Gy at the peak of a 10 x 10 cm field at an SSD of 1000 mm. */
    public static BeamModel builtIn() {
        return BUILT_IN;
    }

    /** A least-squares fit to measured depth doses and profiles of a 10 x 10 cm field. */
    private static BeamModel fitted() {
        double[] p = {
            1.065, 0.5559, 0.0, 0.6557, 4.8937, 0.4948, 1.113, 3.2199, 0.2325, 14.8689, 0.1545, 0.2031, 70.5486, 0.0561
        };
        DoubleUnaryOperator fluence = d -> p[0] / 100 * StrictMath.exp(-p[1] * d / 100 + p[2] * d * d / 1e4);
        DoubleUnaryOperator primary = d -> fluence.applyAsDouble(d) * (1 - p[3] * StrictMath.exp(-d / p[4]));
        List<PencilKernel.Component> components = List.of(
                component(true, d -> primary.applyAsDouble(d) * (1 - p[5]), p[6]),
                component(true, d -> primary.applyAsDouble(d) * p[5], p[7]),
                component(false, d -> fluence.applyAsDouble(d) * p[8] * d / 100, p[9]),
                component(false, d -> fluence.applyAsDouble(d) * (p[11] + p[10] * d / 100), p[12]));
        return new BeamModel("6 MV", new PencilKernel(1, components, 1, 100, new double[] {1, 1 + p[13]}));
    }

    private static PencilKernel.Component component(boolean electrons, DoubleUnaryOperator gyPerMu, double sigmaMm) {
        return new PencilKernel.Component(
                electrons,
                IntStream.rangeClosed(0, 400)
                        .mapToDouble(gyPerMu::applyAsDouble)
                        .toArray(),
                new double[] {sigmaMm});
    }
}
