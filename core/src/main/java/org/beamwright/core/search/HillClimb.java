package org.beamwright.core.search;

import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/** Climbs towards sets of a higher acquisition value by moving one beam at a time: to a neighbour, to near its opposite, or anywhere. */
final class HillClimb {
    private static final int NEAR = 4;
    private static final int OPPOSITE = 3;
    private static final int ANYWHERE = 6;
    private static final int MAX_STEPS = 6;

    private HillClimb() {}

    static void from(
            Choice start, ToDoubleFunction<Choice> acquisitionValue, SearchSpace space, SplittableRandom random) {
        Choice current = start;
        double score = acquisitionValue.applyAsDouble(start);
        for (int step = 0; step < MAX_STEPS; step++) {
            Choice before = current;
            for (int beam : before.candidates()) {
                for (int other : destinations(beam, space, random)) {
                    Choice moved = before.contains(other) ? before : before.replacing(beam, other);
                    double movedScore = acquisitionValue.applyAsDouble(moved);
                    if (movedScore > score) {
                        score = movedScore;
                        current = moved;
                    }
                }
            }
            if (current.equals(before)) {
                return;
            }
        }
    }

    private static int[] destinations(int beam, SearchSpace space, SplittableRandom random) {
        int[] byDistance = space.byDistanceFrom(beam);
        int count = byDistance.length;
        int[] destinations = new int[NEAR + OPPOSITE + ANYWHERE];
        for (int n = 0; n < destinations.length; n++) {
            int rank = n < NEAR ? n + 1 : n < NEAR + OPPOSITE ? count - 1 - (n - NEAR) : random.nextInt(count);
            destinations[n] = byDistance[Math.floorMod(rank, count)];
        }
        return destinations;
    }
}
