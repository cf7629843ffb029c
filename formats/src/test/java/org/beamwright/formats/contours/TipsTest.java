package org.beamwright.formats.contours;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TipsTest {
    /** A solid 40 mm long in 8 steps, with a contour on each end, whose section is a rectangle of the given area. */
    private static List<Roi.Slab> slabs(DoubleUnaryOperator areaMm2) {
        return IntStream.rangeClosed(-4, 4)
                .mapToObj(n -> {
                    double widthMm = areaMm2.applyAsDouble(n / 4.0);
                    return new Roi.Slab(
                            5 * n - 2.5, 5 * n + 2.5, List.of(new double[] {0, 0, widthMm, 0, widthMm, 1, 0, 1}));
                })
                .toList();
    }

    private static double volumeMm3(List<Roi.Slab> slabs) {
        return slabs.stream()
                .mapToDouble(
                        slab -> (slab.highMm() - slab.lowMm()) * slab.polygons().get(0)[2])
                .sum();
    }

    private static void assertComesNearer(DoubleUnaryOperator areaMm2, double trueMm3) {
        List<Roi.Slab> slabs = slabs(areaMm2);
        assertThat(Math.abs(volumeMm3(Tips.closed(slabs)) - trueMm3)).isLessThan(Math.abs(volumeMm3(slabs) - trueMm3));
    }

    @Test
    void ridgesAndDomesComeNearerTheirTrueVolumes() {
        assertComesNearer(u -> Math.sqrt(1 - u * u), 10 * Math.PI);
        assertComesNearer(u -> 1 - u * u, 80 / 3.0);
        assertComesNearer(u -> Math.cos(Math.PI * u / 2), 80 / Math.PI);
    }

    @Test
    void bluntEndsAndStrayDotsKeepTheirSlabs() {
        for (List<Roi.Slab> slabs : List.of(slabs(u -> 1.1 - u * u), slabs(u -> Math.abs(u) == 1 ? 1e-4 : 1))) {
            assertThat(Tips.closed(slabs)).isEqualTo(slabs);
        }
    }
}
