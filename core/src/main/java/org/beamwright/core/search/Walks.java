package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** Interleaves walks from several starts, so that workers have one walk's sets while another waits for its values. */
final class Walks implements Strategy {
    /** A local search that moves in rounds. */
    interface Walk {
        /** Returns the sets whose values the next round needs, or none at the end. Those of the last round are told. */
        List<Choice> nextRound(History history);
    }

    private static final class Runner {
        final Walk walk;
        List<Choice> round = List.of();

        Runner(Walk walk) {
            this.walk = walk;
        }

        /** Advances through rounds that need nothing new; the round is empty afterwards only if the walk has ended. */
        Optional<Choice> propose(History history) {
            while (round.stream().allMatch(history::isTold)) {
                round = walk.nextRound(history);
                if (round.isEmpty()) {
                    break;
                }
            }
            return round.stream().filter(choice -> !history.isProposed(choice)).findFirst();
        }
    }

    private final List<Runner> runners = new ArrayList<>();

    Walks(List<? extends Walk> walks) {
        walks.forEach(walk -> runners.add(new Runner(walk)));
    }

    /** Earlier walks go first, so that a small budget finishes some rather than begins all. */
    @Override
    public Optional<Choice> propose(History history) {
        for (Iterator<Runner> each = runners.iterator(); each.hasNext(); ) {
            Runner runner = each.next();
            Optional<Choice> next = runner.propose(history);
            if (next.isPresent()) {
                return next;
            }
            if (runner.round.isEmpty()) {
                each.remove();
            }
        }
        return Optional.empty();
    }
}
