package org.beamwright.core.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class RefinementTest {
    @Test
    void correctsASurveyThatFavoursTheWrongBeams() {
        SearchSpace space = Landscapes.coplanar(36, 3);
        for (long seed = 1; seed <= 3; seed++) {
            Function<Choice, Value> fine = Landscapes.coverage(space, seed);
            double optimum = Landscapes.optimum(space, fine);
            double[] bias = new SplittableRandom(seed).doubles(36, -0.05, 0.05).toArray();
            Function<Choice, Value> coarse =
                    choice -> Value.estimate(fine.apply(choice).objective()
                            * (1.2
                                    + choice.candidates().stream()
                                            .mapToDouble(beam -> bias[beam])
                                            .sum()));
            History survey =
                    new Search(space, Strategies.survey(space, SurfaceSettings.defaults(), seed), 80, 4).replay(coarse);
            History refined = new Search(space, Strategies.refine(space, survey, 40, seed), 40, 4).replay(fine);
            assertThat(refined.best())
                    .isLessThan(fine.apply(survey.ranking().get(0)).objective())
                    .isLessThan(1.01 * optimum);
        }
    }
}
