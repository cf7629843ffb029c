package org.beamwright.core.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Cycles through the beams and moves each to its best neighbour, until none improves (Aleman 2007, 3.7.3). */
final class AddDrop implements LocalSearches.LocalSearch {
    private final SearchSpace space;
    private final Neighbourhood neighbourhood;
    /** In a lasting order, which a sorted choice would lose when a beam flips. */
    private final int[] beams;

    private int[] neighbours = {};
    private int turn = -1;
    private int turnsWithoutGain;

    AddDrop(SearchSpace space, Neighbourhood neighbourhood, Choice start) {
        this.space = space;
        this.neighbourhood = neighbourhood;
        beams = start.toArray();
    }

    @Override
    public List<Choice> nextRound(History history) {
        if (turn >= 0) {
            turnsWithoutGain = moveToBest(history) ? 0 : turnsWithoutGain + 1;
        }
        if (turnsWithoutGain == beams.length) {
            return List.of();
        }
        turn = (turn + 1) % beams.length;
        Choice current = Choice.of(beams);
        neighbours = Arrays.stream(space.byDistanceFrom(beams[turn]))
                .filter(other -> !current.contains(other) && neighbourhood.holds(space.angleDeg(beams[turn], other)))
                .toArray();
        return Stream.concat(
                        Stream.of(current),
                        Arrays.stream(neighbours).mapToObj(other -> current.replacing(beams[turn], other)))
                .toList();
    }

    private boolean moveToBest(History history) {
        Choice current = Choice.of(beams);
        int from = beams[turn];
        double best = history.value(current).objective();
        for (int other : neighbours) {
            double objective = history.value(current.replacing(from, other)).objective();
            if (objective < best) {
                best = objective;
                beams[turn] = other;
            }
        }
        return beams[turn] != from;
    }
}
