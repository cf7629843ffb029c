package org.beamwright.core.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FitsTest {
    private static double[] noisy(double[] truth, double noise, Random random) {
        return Arrays.stream(truth)
                .map(value -> value + noise * random.nextGaussian())
                .toArray();
    }

    private static double pair(double atMm, double offsetMm, double sigmaMm) {
        return Erf.erf((atMm - offsetMm) / sigmaMm / Math.sqrt(2), (atMm + offsetMm) / sigmaMm / Math.sqrt(2)) / 2;
    }

    @Test
    void levenbergMarquardtFindsTheBottomOfRosenbrocksValley() {
        double[] found = LevenbergMarquardt.minimise(
                p -> new double[] {10 * (p[1] - p[0] * p[0]), 1 - p[0]}, new double[] {-1.2, 1});
        assertThat(found).containsExactly(new double[] {1, 1}, within(1e-5));
    }

    @Test
    void polynomialRemovesMostNoiseAndGrowsWithTheData() {
        double[] truth = IntStream.range(0, 300)
                .mapToDouble(mm -> Math.exp(-mm / 200.0) - 0.8 * Math.exp(-mm / 4.0))
                .toArray();
        Random random = new Random(1);
        List<double[]> rough =
                Stream.generate(() -> noisy(truth, 0.1, random)).limit(10).toList();
        DepthDoseFit.Result fit = new DepthDoseFit(rough).fit();
        DepthDoseFit.Result finer = new DepthDoseFit(Stream.generate(() -> noisy(truth, 1e-4, random))
                        .limit(10)
                        .toList())
                .fit();
        assertThat(Curves.variation(fit.dose(), truth)).isLessThan(Curves.variation(Curves.mean(rough), truth) / 3);
        assertThat(finer.degree()).isGreaterThan(fit.degree());
        assertThat(finer.dose()).containsExactly(truth, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void aThinSlabKeepsItsValues(int layers) {
        double[] dose = IntStream.range(0, layers).mapToDouble(n -> 1.0 + n * n).toArray();
        assertThat(new DepthDoseFit(List.of(dose, dose)).fit().dose()).containsExactly(dose, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {12, 26.3, 70})
    void erfPairsAreFoundFromTheAutomaticStart(double offsetMm) {
        double[] positionsMm = IntStream.rangeClosed(-150, 150).asDoubleStream().toArray();
        double[] truth = Arrays.stream(positionsMm)
                .map(mm -> 8 * pair(mm, offsetMm, 2.5) + 2 * pair(mm, offsetMm, 20))
                .toArray();
        PenumbraFit.Result two = new PenumbraFit(positionsMm, truth, 2).fit();
        assertThat(two.offsetMm()).isCloseTo(offsetMm, within(0.01));
        assertThat(two.pairs().get(0).sigmaMm()).isCloseTo(2.5, withinPercentage(1));
        assertThat(two.pairs().get(1).amplitude()).isCloseTo(2, withinPercentage(1));
        double[] rough = noisy(truth, 0.3, new Random(2));
        assertThat(Curves.variation(new PenumbraFit(positionsMm, rough, 4).fit().at(positionsMm), truth))
                .isLessThan(Curves.variation(rough, truth) / 3);
    }
}
