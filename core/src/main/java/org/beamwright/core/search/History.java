package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;

/** The sets proposed so far, in order, and the values of the earliest of them. */
public final class History {
    private final int free;
    private final List<Choice> proposals = new ArrayList<>();
    private final Map<Choice, Integer> places = new HashMap<>();
    private final List<Value> values = new ArrayList<>();
    private double best = Double.POSITIVE_INFINITY;

    /** Begins the history of a search for so many beams. */
    public History(int free) {
        this.free = free;
    }

    public int proposed() {
        return proposals.size();
    }

    public int told() {
        return values.size();
    }

    /** Returns the least objective told, leaving out relaxations; infinite at first. */
    public double best() {
        return best;
    }

    /** Returns the sets told, without relaxations, best first. */
    public List<Choice> ranking() {
        return IntStream.range(0, told())
                .filter(n -> proposals.get(n).size() == free)
                .boxed()
                .sorted(Comparator.comparingDouble(n -> values.get(n).objective()))
                .map(proposals::get)
                .toList();
    }

    public Choice proposal(int place) {
        return proposals.get(place);
    }

    /** Returns the value of a set that has been told. */
    public Value value(Choice choice) {
        return values.get(Objects.requireNonNull(places.get(choice)));
    }

    /** Returns the sets told and their values, as choices from a space that holds the one searched. */
    @Internal
    public History within(SearchSpace whole, SearchSpace searched) {
        History same = new History(free);
        for (int n = 0; n < told(); n++) {
            same.propose(whole.from(searched, proposals.get(n)));
            same.tell(values.get(n));
        }
        return same;
    }

    /** Returns the values told, as a model fits them: near the best the relative excess, and under 1 however bad a set is. */
    double[] excesses() {
        return values.stream()
                .mapToDouble(value -> 1 - best / value.objective())
                .toArray();
    }

    List<int[]> samples(int count) {
        return proposals.stream().limit(count).map(Choice::toArray).toList();
    }

    boolean isProposed(Choice choice) {
        return places.containsKey(choice);
    }

    boolean isTold(Choice choice) {
        return places.getOrDefault(choice, Integer.MAX_VALUE) < told();
    }

    int pending() {
        return proposed() - told();
    }

    void propose(Choice choice) {
        if (places.putIfAbsent(choice, proposed()) != null) {
            throw new IllegalStateException(choice + " was proposed twice");
        }
        proposals.add(choice);
    }

    void tell(Value value) {
        if (proposals.get(told()).size() == free) {
            best = Math.min(best, value.objective());
        }
        values.add(value);
    }
}
