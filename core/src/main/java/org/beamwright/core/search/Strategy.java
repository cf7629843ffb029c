package org.beamwright.core.search;

import java.util.Optional;

/** Decides what a search evaluates next. One instance serves one search. */
public interface Strategy {
    /** Returns a set not yet proposed. Empty means wait if any value is pending, and otherwise that this is the end. */
    Optional<Choice> propose(History history);
}
