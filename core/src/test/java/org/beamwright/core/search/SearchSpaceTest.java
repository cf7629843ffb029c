package org.beamwright.core.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Vec3;
import org.junit.jupiter.api.Test;

class SearchSpaceTest {
    private static SearchSpace space(int stepDeg, int... couchesDeg) {
        return new SearchSpace(
                IntStream.of(couchesDeg)
                        .boxed()
                        .flatMap(couch -> IntStream.iterate(1, deg -> deg < 360, deg -> deg + stepDeg)
                                .mapToObj(deg -> new Beam(deg, couch, 0)))
                        .toList(),
                List.of(),
                3);
    }

    @Test
    void thinningKeepsBeamsApartAndLeavesNoneFarFromOneThatIsKept() {
        SearchSpace whole = space(2, 0, 10, 45);
        List<Vec3> kept =
                whole.thinned(8).candidates().stream().map(Directions::of).toList();

        assertThat(kept)
                .allMatch(one -> kept.stream()
                                .filter(other -> Directions.angleDeg(one, other) < 7.99)
                                .count()
                        == 1);
        assertThat(whole.candidates())
                .allMatch(beam -> kept.stream().anyMatch(one -> Directions.angleDeg(one, Directions.of(beam)) < 8));
        assertThat(whole.thinned(8).coplanarPart().orElseThrow().candidates())
                .isEqualTo(space(8, 0).candidates());
    }

    @Test
    void fewCandidatesAreNotThinned() {
        SearchSpace whole = space(20, 0);

        assertThat(whole.thinned(40)).isSameAs(whole);
    }

    @Test
    void aHistoryNamesTheSameBeamsInTheWholeSpace() {
        SearchSpace whole = space(2, 0, 30);
        SearchSpace thinned = whole.thinned(8);
        History surveyed = new Search(thinned, Strategies.random(thinned, 5), 40, 4)
                .replay(choice -> Value.estimate(1 + choice.candidates().get(1)));

        History same = surveyed.within(whole, thinned);

        assertThat(same.ranking().stream().map(whole::beams))
                .containsExactlyElementsOf(
                        surveyed.ranking().stream().map(thinned::beams).toList());
        assertThat(same.best()).isEqualTo(surveyed.best());
    }
}
