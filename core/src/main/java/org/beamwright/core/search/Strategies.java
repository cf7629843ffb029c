package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The searches. Each is repeatable from its arguments. */
public final class Strategies {
    private static final int AUTO_ROTATIONS = 8;

    private Strategies() {}

    public static Strategy random(SearchSpace space, long seed) {
        return new RandomSampling(space, new SplittableRandom(seed));
    }

    public static Strategy responseSurface(SearchSpace space, SurfaceSettings settings, long seed) {
        return new ResponseSurface(space, settings, new SplittableRandom(seed));
    }

    public static Strategy addDrop(SearchSpace space, Neighbourhood neighbourhood, int starts) {
        return new Walks(space.rotations(starts).stream()
                .map(start -> new AddDrop(space, neighbourhood, start))
                .toList());
    }

    public static Strategy annealing(
            SearchSpace space, Neighbourhood neighbourhood, AnnealingSettings settings, int starts, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Choice> rotations = space.rotations(starts);
        return new Walks(IntStream.range(0, starts)
                .mapToObj(n -> new Annealing(
                        space, neighbourhood, settings, rotations.get(n % rotations.size()), random.split()))
                .toList());
    }

    /** Gives the exact search a good set to prune against, by one run of Add/Drop on at most half of the budget. */
    public static Strategy exact(SearchSpace space, ExactSearch tree, int budget) {
        Neighbourhood near = new Neighbourhood(Math.min(180, 1.01 * space.stepDeg()), true, 0);
        return new Stages(List.of(
                new Stages.Stage(history -> addDrop(space, near, 1), (budget + 1) / 2),
                new Stages.Stage(history -> tree, budget)));
    }

    /** Rotations of the equispaced set, then the response surface, first in the plane and then out of it, then Add/Drop. */
    public static Strategy auto(SearchSpace space, SurfaceSettings settings, int budget, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Optional<SearchSpace> plane = space.coplanarPart();
        SearchSpace first = plane.orElse(space);
        Neighbourhood near = new Neighbourhood(Math.min(180, 1.01 * first.stepDeg()), true, 0);
        List<Stages.Stage> stages = new ArrayList<>();
        stages.add(new Stages.Stage(history -> each(first.rotations(AUTO_ROTATIONS)), budget));
        plane.ifPresent(part -> stages.add(surface(part, settings, budget / 3, random)));
        stages.add(surface(space, settings, budget - budget / 10, random));
        stages.add(new Stages.Stage(
                history -> new Walks(history.ranking().stream()
                        .limit(3)
                        .map(start -> new AddDrop(space, near, start))
                        .toList()),
                budget));
        return new Stages(stages);
    }

    /** Branch and bound runs only where it can finish: elsewhere its time is better spent on evaluations. */
    private static Stages.Stage surface(
            SearchSpace space, SurfaceSettings settings, int untilProposed, SplittableRandom random) {
        SurfaceSettings capped = space.size() <= settings.maxBoxes() ? settings : settings.withMaxBoxes(0);
        return new Stages.Stage(history -> new ResponseSurface(space, capped, random), untilProposed);
    }

    private static Strategy each(List<Choice> choices) {
        return history ->
                choices.stream().filter(choice -> !history.isProposed(choice)).findFirst();
    }
}
