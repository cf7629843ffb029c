package org.beamwright.core.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StrategiesTest {
    private static final SearchSpace THREE_OF_18 = Landscapes.coplanar(18, 3);

    private static Map<String, Strategy> all(SearchSpace space, int budget, long seed) {
        SurfaceSettings line = new SurfaceSettings(
                SurfaceSettings.Kernel.DISSERTATION, 10, 5, 1e-6, 0.002, SurfaceSettings.InitialRegions.BOTH, 50);
        return Map.of(
                "auto", Strategies.survey(space, SurfaceSettings.defaults().withMaxBoxes(50), seed),
                "surface",
                        Strategies.responseSurface(
                                space, SurfaceSettings.defaults().withMaxBoxes(50), seed),
                "line", Strategies.responseSurface(space, line, seed),
                "add-drop", Strategies.addDrop(space, new Neighbourhood(50, true, 20), 5),
                "annealing",
                        Strategies.annealing(space, Neighbourhood.ANNEALING, AnnealingSettings.defaults(), 5, seed),
                "exact", Strategies.exact(space, new ExactSearch(space), budget));
    }

    @Test
    void everySearchKeepsItsBudgetAndRepeatsItself() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 16; trial++) {
            SearchSpace space = trial % 2 == 0
                    ? Landscapes.withHoles(1 + random.nextInt(4), random)
                    : Landscapes.coplanar(3 + random.nextInt(4), 3);
            Function<Choice, Value> values =
                    trial % 3 == 0 ? choice -> Value.estimate(7) : Landscapes.coverage(space, trial);
            int budget = 1 + random.nextInt(40);
            int window = 1 + random.nextInt(8);
            Map<String, Strategy> again = all(space, budget, trial);
            all(space, budget, trial).forEach((name, strategy) -> {
                History history = new Search(space, strategy, budget, window).replay(values);
                assertThat(history.told()).as(name).isBetween(1, budget);
                assertThat(history.ranking())
                        .as(name)
                        .isNotEmpty()
                        .allMatch(choice -> Set.copyOf(choice.candidates()).size() == space.free());
                assertThat(Landscapes.proposals(new Search(space, again.get(name), budget, window).replay(values)))
                        .isEqualTo(Landscapes.proposals(history));
            });
        }
    }

    @Test
    void noMoreThanTheWindowIsInFlight() {
        Search search = new Search(THREE_OF_18, Strategies.random(THREE_OF_18, 1), 100, 3);
        assertThat(Stream.generate(search::ask).takeWhile(Optional::isPresent).count())
                .isEqualTo(3);
        search.tell(Value.estimate(1));
        assertThat(Stream.generate(search::ask).takeWhile(Optional::isPresent).count())
                .isEqualTo(1);
    }

    @Test
    void aSetThatCostsNothingEndsTheSearch() {
        all(THREE_OF_18, 100, 1)
                .values()
                .forEach(strategy -> assertThat(new Search(THREE_OF_18, strategy, 100, 2)
                                .replay(choice -> Value.estimate(0))
                                .told())
                        .isLessThanOrEqualTo(2));
    }

    @Test
    void theResponseSurfaceStopsByItselfAtTheOptimum() {
        SearchSpace space = Landscapes.coplanar(360, 1);
        for (int seed = 0; seed < 4; seed++) {
            Function<Choice, Value> values = Landscapes.coverage(space, seed);
            History history = new Search(
                            space, Strategies.responseSurface(space, SurfaceSettings.defaults(), seed), 360, 4)
                    .replay(values);
            assertThat(history.best()).isEqualTo(Landscapes.optimum(space, values));
            assertThat(history.told()).isLessThan(100);
        }
    }

    @Test
    void theResponseSurfaceBeatsRandomSampling() {
        double surface = 0;
        double random = 0;
        for (int seed = 0; seed < 5; seed++) {
            Function<Choice, Value> values = Landscapes.coverage(THREE_OF_18, seed);
            double optimum = Landscapes.optimum(THREE_OF_18, values);
            surface += new Search(
                                            THREE_OF_18,
                                            Strategies.responseSurface(
                                                    THREE_OF_18,
                                                    SurfaceSettings.defaults().withMaxBoxes(0),
                                                    seed),
                                            60,
                                            4)
                                    .replay(values)
                                    .best()
                            / optimum
                    - 1;
            random += new Search(THREE_OF_18, Strategies.random(THREE_OF_18, seed), 60, 4)
                                    .replay(values)
                                    .best()
                            / optimum
                    - 1;
        }
        assertThat(surface).isLessThan(random / 5);
    }

    @Test
    void addDropEndsWhereNoNeighbourIsBetter() {
        SearchSpace space = Landscapes.coplanar(36, 4);
        for (int seed = 0; seed < 10; seed++) {
            Function<Choice, Value> values = Landscapes.coverage(space, seed);
            History history = new Search(space, Strategies.addDrop(space, new Neighbourhood(20, true, 0), 3), 10_000, 4)
                    .replay(values);
            Choice best = history.ranking().get(0);
            for (int beam : best.candidates()) {
                IntStream.of(34, 35, 1, 2, 18)
                        .map(step -> (beam + step) % 36)
                        .filter(other -> !best.contains(other))
                        .forEach(other -> assertThat(values.apply(best.replacing(beam, other))
                                        .objective())
                                .isGreaterThanOrEqualTo(history.best()));
            }
        }
    }

    @Test
    void onlyTheFlipNeighbourhoodCrossesARidge() {
        SearchSpace space = Landscapes.coplanar(72, 1);
        Function<Choice, Value> valleys = choice -> {
            double radians = Math.toRadians(5.0 * choice.candidates().get(0));
            return Value.estimate(5 - Math.cos(2 * radians) + Math.cos(radians));
        };
        assertThat(new Search(space, Strategies.addDrop(space, new Neighbourhood(20, false, 0), 1), 100, 4)
                        .replay(valleys)
                        .best())
                .isEqualTo(5);
        assertThat(new Search(space, Strategies.addDrop(space, new Neighbourhood(20, true, 0), 1), 100, 4)
                        .replay(valleys)
                        .best())
                .isEqualTo(3);
    }

    @Test
    void annealingMovesGeometricallyAndAcceptsByTheMetropolisRule() {
        SearchSpace space = Landscapes.coplanar(72, 1);
        History history = new Search(space, Strategies.random(space, 1), 72, 1)
                .replay(choice -> Value.estimate(choice.contains(0) ? 100 : 150));
        SplittableRandom random = new SplittableRandom(1);
        int[] steps = new int[37];
        int stayed = 0;
        int chains = 3000;
        for (int n = 0; n < chains; n++) {
            Annealing chain = new Annealing(
                    space, new Neighbourhood(180, false, 0), AnnealingSettings.defaults(), Choice.of(0), random);
            chain.nextRound(history);
            int first = chain.nextRound(history).get(0).candidates().get(0);
            steps[Math.min(first, 72 - first)]++;
            chain.nextRound(history);
            stayed += chain.current().contains(0) ? 1 : 0;
        }
        assertThat(steps[0]).isZero();
        assertThat((double) steps[1] / chains).isCloseTo(0.25, within(0.025));
        assertThat((double) steps[3] / chains).isCloseTo(0.25 * 0.75 * 0.75, within(0.02));
        assertThat(1 - (double) stayed / chains).isCloseTo(Math.exp(-50.0 / 75), within(0.03));
    }

    @Test
    void annealingCanMoveEveryBeamAtOnce() {
        SearchSpace space = Landscapes.coplanar(72, 3);
        Strategy chain = Strategies.annealing(
                space, new Neighbourhood(30, false, 0), new AnnealingSettings(true, 0.25, 0, 0.9, 10, 10), 1, 1);
        List<Choice> proposals = Landscapes.proposals(new Search(space, chain, 1000, 4)
                .replay(choice -> Value.estimate(choice.equals(Choice.of(0, 24, 48)) ? 1 : 2)));
        assertThat(proposals).hasSizeBetween(80, 101);
        assertThat(proposals.subList(1, proposals.size()))
                .noneMatch(choice -> choice.contains(0) || choice.contains(24) || choice.contains(48));
    }

    @Test
    void exactFindsTheEnumeratedOptimumAndItsBoundHoldsWhenCutShort() {
        for (int seed = 0; seed < 30; seed++) {
            SearchSpace space = Landscapes.coplanar(12, 1 + seed % 5);
            Function<Choice, Value> values = Landscapes.coverage(space, seed);
            double optimum = Landscapes.optimum(space, values);
            ExactSearch tree = new ExactSearch(space);
            History history =
                    new Search(space, Strategies.exact(space, tree, 10_000), 10_000, 1 + seed % 4).replay(values);
            assertThat(history.best()).isEqualTo(optimum);
            assertThat(tree.lowerBound(history)).isBetween(optimum * (1 - ExactSearch.GAP), optimum);

            ExactSearch cut = new ExactSearch(space);
            assertThat(cut.lowerBound(
                            new Search(space, Strategies.exact(space, cut, 10 + seed), 10 + seed, 4).replay(values)))
                    .isPositive()
                    .isLessThanOrEqualTo(optimum);
        }
    }
}
