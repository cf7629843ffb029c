package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The searches. Each is repeatable from its arguments. */
public final class Strategies {
    private static final int AUTO_ROTATIONS = 8;
    private static final int SHORTLIST = 16;
    private static final double UNLIKE_DEG = 12;

    private Strategies() {}

    public static Strategy random(SearchSpace space, long seed) {
        return new RandomSampling(space, new SplittableRandom(seed));
    }

    public static Strategy responseSurface(SearchSpace space, SurfaceSettings settings, long seed) {
        return new ResponseSurface(space, settings, new SplittableRandom(seed));
    }

    public static Strategy addDrop(SearchSpace space, Neighbourhood neighbourhood, int starts) {
        return new LocalSearches(space.rotations(starts).stream()
                .map(start -> new AddDrop(space, neighbourhood, start))
                .toList());
    }

    public static Strategy annealing(
            SearchSpace space, Neighbourhood neighbourhood, AnnealingSettings settings, int starts, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Choice> rotations = space.rotations(starts);
        return new LocalSearches(IntStream.range(0, starts)
                .mapToObj(n -> new Annealing(
                        space, neighbourhood, settings, rotations.get(n % rotations.size()), random.split()))
                .toList());
    }

    /** Gives the exact search a good set to prune against, by one run of Add/Drop on at most half of the budget. */
    public static Strategy exact(SearchSpace space, ExactSearch tree, int budget) {
        Neighbourhood near = new Neighbourhood(Math.min(180, 1.01 * space.stepDeg()), true, 0);
        return new Stages(List.of(
                new Stages.Stage(history -> addDrop(space, near, 1), (budget + 1) / 2),
                Stages.Stage.toItsEnd(history -> tree)));
    }

    /** Auto's first part: rotations of the equispaced set, then the response surface. */
    public static Strategy survey(SearchSpace space, SurfaceSettings settings, long seed) {
        // Branch and bound runs only where it can finish: elsewhere its time is better spent on evaluations.
        SurfaceSettings capped = space.size() <= settings.maxBoxes() ? settings : settings.withMaxBoxes(0);
        Strategy rotations = each(space.rotations(AUTO_ROTATIONS));
        Strategy modelled = responseSurface(space, capped, seed);
        return history -> rotations.propose(history).or(() -> modelled.propose(history));
    }

    /** Auto's second part, at a finer resolution: the survey's best unlike sets, and then its surface corrected. */
    public static Strategy refine(SearchSpace space, History survey, int budget, long seed) {
        return new Stages(List.of(
                Stages.Stage.toItsEnd(history -> each(unlike(space, survey.ranking()))),
                new Stages.Stage(history -> new Refinement(space, survey, new SplittableRandom(seed)), budget)));
    }

    /** Returns the first sets of a ranking that each have a beam far from all those of any set before. */
    private static List<Choice> unlike(SearchSpace space, List<Choice> ranking) {
        List<Choice> kept = new ArrayList<>();
        for (Choice choice : ranking) {
            if (kept.size() < SHORTLIST
                    && kept.stream().allMatch(other -> space.separationDeg(choice, other) > UNLIKE_DEG)) {
                kept.add(choice);
            }
        }
        return kept;
    }

    private static Strategy each(List<Choice> choices) {
        return history ->
                choices.stream().filter(choice -> !history.isProposed(choice)).findFirst();
    }
}
