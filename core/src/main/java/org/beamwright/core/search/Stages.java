package org.beamwright.core.search;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs strategies one after another on one history. */
final class Stages implements Strategy {
    /** A strategy, made when its turn comes, that ends by itself or once the search has proposed so many sets. */
    record Stage(Function<History, Strategy> strategy, int untilProposed) {
        static Stage toItsEnd(Function<History, Strategy> strategy) {
            return new Stage(strategy, Integer.MAX_VALUE);
        }
    }

    private final Deque<Stage> stages;
    private @Nullable Strategy current;

    Stages(List<Stage> stages) {
        this.stages = new ArrayDeque<>(stages);
    }

    @Override
    public Optional<Choice> propose(History history) {
        while (!stages.isEmpty()) {
            if (history.proposed() < stages.element().untilProposed()) {
                current = current == null ? stages.element().strategy().apply(history) : current;
                Optional<Choice> next = current.propose(history);
                if (next.isPresent()) {
                    return next;
                }
            }
            if (history.pending() > 0) {
                break;
            }
            stages.remove();
            current = null;
        }
        return Optional.empty();
    }
}
