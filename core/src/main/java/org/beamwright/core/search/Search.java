package org.beamwright.core.search;

import java.util.Optional;
import java.util.function.Function;

/**
 * An ask/tell machine. Ask until it gives nothing, tell the value of the oldest proposal, and repeat until nothing is
 * pending. Each proposal then depends only on the values before the window, however fast they arrive.
 */
public final class Search {
    private final Strategy strategy;
    private final History history;
    private final int budget;
    private final int window;

    public Search(SearchSpace space, Strategy strategy, int budget, int window) {
        this(new History(space.free()), strategy, budget, window);
    }

    /** Goes on from a history, whose sets count towards the budget. */
    public Search(History history, Strategy strategy, int budget, int window) {
        this.strategy = strategy;
        this.budget = budget;
        this.window = window;
        this.history = history;
    }

    public Optional<Choice> ask() {
        // No set is better than one that costs nothing.
        if (history.proposed() >= budget || history.pending() >= window || history.best() == 0) {
            return Optional.empty();
        }
        Optional<Choice> next = strategy.propose(history);
        next.ifPresent(history::propose);
        return next;
    }

    public void tell(Value value) {
        history.tell(value);
    }

    public History history() {
        return history;
    }

    /** Runs to the end on values that are at hand, such as a table of earlier evaluations. */
    public History replay(Function<Choice, Value> values) {
        while (true) {
            if (ask().isEmpty()) {
                if (history.pending() == 0) {
                    return history;
                }
                tell(values.apply(history.proposal(history.told())));
            }
        }
    }
}
