package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** One chain of simulated annealing with geometric moves (Aleman 2007, 3.7.4). */
final class Annealing implements LocalSearches.LocalSearch {
    private final SearchSpace space;
    private final Neighbourhood neighbourhood;
    private final AnnealingSettings settings;
    private final SplittableRandom random;
    private final double stepDeg;
    private Choice current;
    private Choice trial;
    private int moves = -1;

    Annealing(
            SearchSpace space,
            Neighbourhood neighbourhood,
            AnnealingSettings settings,
            Choice start,
            SplittableRandom random) {
        this.space = space;
        this.neighbourhood = neighbourhood;
        this.settings = settings;
        this.random = random;
        stepDeg = space.stepDeg();
        current = start;
        trial = start;
    }

    @Override
    public List<Choice> nextRound(History history) {
        if (moves > 0
                && accepts(history.value(trial).objective()
                        - history.value(current).objective())) {
            current = trial;
        }
        if (++moves > settings.temperatures() * settings.movesPerTemperature()) {
            return List.of();
        }
        trial = moves == 0 ? current : move();
        return List.of(trial);
    }

    Choice current() {
        return current;
    }

    private boolean accepts(double rise) {
        int coolings = (moves - 1) / settings.movesPerTemperature();
        double temperature = settings.temperature() * StrictMath.pow(settings.cooling(), coolings);
        return rise <= 0 || random.nextDouble() < StrictMath.exp(-rise / temperature);
    }

    private Choice move() {
        List<Integer> moving = settings.moveAll()
                ? current.candidates()
                : List.of(current.candidates().get(random.nextInt(current.size())));
        Choice moved = current;
        for (int beam : moving) {
            moved = moved.replacing(beam, destination(beam, moved));
        }
        return moved;
    }

    /** Draws a distance in grid steps, then one of the free candidates at it. A beam with no neighbour stays. */
    private int destination(int beam, Choice taken) {
        TreeMap<Long, List<Integer>> bySteps = new TreeMap<>();
        for (int other : space.byDistanceFrom(beam)) {
            double angleDeg = space.angleDeg(beam, other);
            if (!taken.contains(other) && neighbourhood.holds(angleDeg)) {
                bySteps.computeIfAbsent(neighbourhood.steps(angleDeg, stepDeg), steps -> new ArrayList<>())
                        .add(other);
            }
        }
        double total = bySteps.keySet().stream()
                .mapToDouble(steps -> weight(steps - bySteps.firstKey()))
                .sum();
        double left = random.nextDouble() * total;
        for (Map.Entry<Long, List<Integer>> ring : bySteps.entrySet()) {
            left -= weight(ring.getKey() - bySteps.firstKey());
            if (left <= 0) {
                return ring.getValue().get(random.nextInt(ring.getValue().size()));
            }
        }
        return beam;
    }

    private double weight(long steps) {
        return StrictMath.pow(1 - settings.geometricP(), (double) steps);
    }
}
