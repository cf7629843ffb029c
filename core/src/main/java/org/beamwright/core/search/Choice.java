package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A set of candidates, by their places in the search space, ascending. */
public record Choice(List<Integer> candidates) {
    public Choice {
        candidates = candidates.stream().sorted().toList();
    }

    public static Choice of(int... candidates) {
        return new Choice(Arrays.stream(candidates).boxed().toList());
    }

    public int size() {
        return candidates.size();
    }

    boolean contains(int candidate) {
        return candidates.contains(candidate);
    }

    Choice replacing(int old, int candidate) {
        List<Integer> changed = new ArrayList<>(candidates);
        changed.set(candidates.indexOf(old), candidate);
        return new Choice(changed);
    }

    int[] toArray() {
        int[] array = new int[size()];
        Arrays.setAll(array, candidates::get);
        return array;
    }
}
