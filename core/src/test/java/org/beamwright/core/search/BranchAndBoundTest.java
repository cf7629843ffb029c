package org.beamwright.core.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BranchAndBoundTest {
    @Test
    void findsTheSameMaximumAsEnumeration() {
        SplittableRandom random = new SplittableRandom(5);
        for (int trial = 0; trial < 160; trial++) {
            int free = 1 + random.nextInt(3);
            SearchSpace space = random.nextBoolean()
                    ? Landscapes.withHoles(free, random)
                    : Landscapes.coplanar(new int[] {360, 36, 14}[free - 1], free);
            List<Choice> sampled = Stream.generate(() -> space.random(random))
                    .distinct()
                    .limit(2 + random.nextInt((int) Math.min(25, space.size() - 3)))
                    .toList();
            List<int[]> samples = sampled.stream().map(Choice::toArray).toList();
            Kriging model = randomModel(space, sampled, random);
            Supplier<Acquisition> fresh = random.nextBoolean()
                    ? () -> Acquisition.improvement(model, 300, sampled::contains)
                    : () -> Acquisition.uncertainty(model, sampled::contains);
            Acquisition enumerated = fresh.get();
            space.enumerate().forEach(enumerated::offer);

            Acquisition searched = fresh.get();
            List<Box> regions = BranchAndBound.initialRegions(
                    space, List.of(SurfaceSettings.InitialRegions.values()).get(trial % 4), samples);
            assertThat(BranchAndBound.maximise(searched, space, regions, Integer.MAX_VALUE))
                    .isTrue();
            assertThat(searched.bestScore())
                    .as("trial %d", trial)
                    .isCloseTo(enumerated.bestScore(), within(1e-9 * enumerated.bestScore()));
        }
    }

    @Test
    void everySchemeCoversEachSetOnce() {
        SplittableRandom random = new SplittableRandom(2);
        SearchSpace space = Landscapes.withHoles(3, random);
        List<int[]> samples =
                Stream.generate(() -> space.random(random).toArray()).limit(6).toList();
        for (SurfaceSettings.InitialRegions scheme : SurfaceSettings.InitialRegions.values()) {
            Deque<Box> boxes = new ArrayDeque<>(BranchAndBound.initialRegions(space, scheme, samples));
            assertThat(boxes.size() == 1).isEqualTo(scheme == SurfaceSettings.InitialRegions.NONE);
            List<Choice> points = new ArrayList<>();
            while (!boxes.isEmpty()) {
                Box box = boxes.remove();
                if (box.isPoint()) {
                    points.add(Choice.of(box.centre()));
                } else {
                    boxes.addAll(box.bisect(space.candidates()));
                }
            }
            assertThat(points).hasSize((int) space.size());
            assertThat(Set.copyOf(points)).isEqualTo(Set.copyOf(space.enumerate()));
        }
    }

    @Test
    void prunesMostOfAFineGridAndAdmitsACap() {
        SearchSpace space = Landscapes.coplanar(180, 2);
        Function<Choice, Value> values = Landscapes.coverage(space, 3);
        History history = new Search(space, Strategies.random(space, 1), 12, 1).replay(values);
        List<Choice> sampled = Landscapes.proposals(history);
        Kriging model = new Kriging(new LineMetric(space), 10, 1e-4);
        sampled.forEach(choice -> model.add(choice.toArray()));
        model.condition(
                sampled.stream().map(values).mapToDouble(Value::objective).toArray());
        List<Box> whole = List.of(Box.whole(space));

        assertThat(BranchAndBound.maximise(
                        Acquisition.improvement(model, history.best(), sampled::contains),
                        space,
                        whole,
                        (int) space.size() / 5))
                .isTrue();
        assertThat(BranchAndBound.maximise(
                        Acquisition.improvement(model, history.best(), sampled::contains), space, whole, 3))
                .isFalse();
    }

    /** The last sample is pending. */
    private static Kriging randomModel(SearchSpace space, List<Choice> sampled, SplittableRandom random) {
        double nugget = Math.pow(10, -1 - random.nextInt(6));
        Kriging model = random.nextBoolean()
                ? new Kriging(new LineMetric(space), new int[] {10, 100, 500}[random.nextInt(3)], nugget)
                : new Kriging(
                        new DirectionMetric(space, random.nextInt(8), random.nextDouble()),
                        random.nextDouble(0.05, 3),
                        nugget);
        sampled.forEach(choice -> model.add(choice.toArray()));
        model.condition(sampled.stream()
                .limit(Math.max(2, sampled.size() - 1))
                .map(Landscapes.coverage(space, random.nextLong()))
                .mapToDouble(Value::objective)
                .toArray());
        return model;
    }
}
