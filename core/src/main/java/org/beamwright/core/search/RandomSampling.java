package org.beamwright.core.search;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Draws new sets uniformly. */
record RandomSampling(SearchSpace space, SplittableRandom random) implements Strategy {
    @Override
    public Optional<Choice> propose(History history) {
        return history.proposed() >= space.size()
                ? Optional.empty()
                : Stream.generate(() -> space.random(random))
                        .filter(choice -> !history.isProposed(choice))
                        .findFirst();
    }
}
