package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** Interleaves local searches from several starts, so that workers have one's sets while another waits for its values. */
final class LocalSearches implements Strategy {
    /** A local search that moves in rounds. */
    interface LocalSearch {
        /** Returns the sets whose values the next round needs, or none at the end. Those of the last round are told. */
        List<Choice> nextRound(History history);
    }

    private static final class Unfinished {
        final LocalSearch search;
        List<Choice> round = List.of();

        Unfinished(LocalSearch search) {
            this.search = search;
        }

        /** Advances through rounds that need nothing new; the round is empty afterwards only if the search has ended. */
        Optional<Choice> propose(History history) {
            while (round.stream().allMatch(history::isTold)) {
                round = search.nextRound(history);
                if (round.isEmpty()) {
                    break;
                }
            }
            return round.stream().filter(choice -> !history.isProposed(choice)).findFirst();
        }
    }

    private final List<Unfinished> unfinished = new ArrayList<>();

    LocalSearches(List<? extends LocalSearch> searches) {
        searches.forEach(search -> unfinished.add(new Unfinished(search)));
    }

    /** Earlier searches go first, so that a small budget finishes some rather than begins all. */
    @Override
    public Optional<Choice> propose(History history) {
        for (Iterator<Unfinished> each = unfinished.iterator(); each.hasNext(); ) {
            Unfinished search = each.next();
            Optional<Choice> next = search.propose(history);
            if (next.isPresent()) {
                return next;
            }
            if (search.round.isEmpty()) {
                each.remove();
            }
        }
        return Optional.empty();
    }
}
