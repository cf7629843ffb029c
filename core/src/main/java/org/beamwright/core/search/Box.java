package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Beam;

/**
 * A region of the space: for each searched beam, the candidates in a range of gantry and couch angles. Beams take
 * ascending candidates, so no set lies in two boxes under different orders.
 *
 * @param members ascending, and never empty
 * @param nextAxis where the cycle of bisections goes on: axis 2h is beam h's gantry, and 2h + 1 its couch
 */
record Box(int[][] members, int nextAxis) {
    static Box whole(SearchSpace space) {
        int[][] members = new int[space.free()][];
        Arrays.fill(members, IntStream.range(0, space.candidates().size()).toArray());
        return ordered(members, 0).orElseThrow();
    }

    static double angleDeg(Beam beam, int axis) {
        return axis % 2 == 0 ? beam.gantryDeg() : beam.couchDeg();
    }

    boolean isPoint() {
        return Arrays.stream(members).allMatch(beam -> beam.length == 1);
    }

    int[] centre() {
        return Arrays.stream(members).mapToInt(beam -> beam[beam.length / 2]).toArray();
    }

    /** Halves the box along the next axis on which it has any width. */
    List<Box> bisect(List<Beam> candidates) {
        for (int turn = 0; turn < 2 * members.length; turn++) {
            int axis = (nextAxis + turn) % (2 * members.length);
            DoubleSummaryStatistics range = range(candidates, axis);
            if (range.getMax() > range.getMin()) {
                return cut(candidates, axis, (range.getMin() + range.getMax()) / 2);
            }
        }
        throw new IllegalStateException("two candidates have the same gantry and couch angles");
    }

    DoubleSummaryStatistics range(List<Beam> candidates, int axis) {
        return Arrays.stream(members[axis / 2])
                .mapToDouble(c -> angleDeg(candidates.get(c), axis))
                .summaryStatistics();
    }

    /** Returns those of the parts up to and beyond the angle that hold any set. */
    List<Box> cut(List<Beam> candidates, int axis, double atDeg) {
        List<Box> parts = new ArrayList<>();
        for (boolean below : new boolean[] {true, false}) {
            int[][] part = members.clone();
            part[axis / 2] = Arrays.stream(members[axis / 2])
                    .filter(c -> (angleDeg(candidates.get(c), axis) <= atDeg) == below)
                    .toArray();
            ordered(part, axis + 1).ifPresent(parts::add);
        }
        return parts;
    }

    /** Drops the members that no ascending set can use. */
    private static Optional<Box> ordered(int[][] members, int nextAxis) {
        int floor = -1;
        for (int slot = 0; slot < members.length; slot++) {
            int from = firstAbove(members[slot], floor);
            if (from == members[slot].length) {
                return Optional.empty();
            }
            members[slot] = from == 0 ? members[slot] : Arrays.copyOfRange(members[slot], from, members[slot].length);
            floor = members[slot][0];
        }
        for (int slot = members.length - 2; slot >= 0; slot--) {
            int[] later = members[slot + 1];
            int to = firstAbove(members[slot], later[later.length - 1] - 1);
            members[slot] = to == members[slot].length ? members[slot] : Arrays.copyOf(members[slot], to);
        }
        return Optional.of(new Box(members, nextAxis));
    }

    private static int firstAbove(int[] ascending, int value) {
        return Math.abs(Arrays.binarySearch(ascending, value) + 1);
    }
}
