package org.beamwright.core.objective;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The part of a fluence problem that no beam changes: its rows and their terms. */
final class Objective {
    /** Without rounds to settle them, and on a thin sample, pulls at full stiffness would rank beam sets by noise. */
    private static final double FIRST_ROUND_SOFTENING = 0.2;

    private final VoxelSample sample;
    private final @Nullable Shaping shaping;
    private final Terms base;
    private final Terms first;

    Objective(VoxelSample sample, Phases phases) {
        this.sample = sample;
        base = new Terms(phases.count());
        WrittenTerms.add(sample, phases, base);
        shaping = sample.anatomy().planningCase().isAutomatic() ? new Shaping(sample) : null;
        if (shaping != null) {
            shaping.addTo(base, phases);
        }
        first = negotiation().map(n -> n.terms(FIRST_ROUND_SOFTENING)).orElse(base);
    }

    /** The written terms, and in an automatic plan those of its first round. */
    Terms first() {
        return first;
    }

    Optional<Negotiation> negotiation() {
        return Optional.ofNullable(shaping).map(s -> new Negotiation(sample, s, base));
    }

    double smoothness() {
        double written = sample.anatomy().planningCase().protocol().smoothness();
        return written == 0 && shaping != null ? Shaping.SMOOTHNESS : written;
    }

    long bytes() {
        return base.bytes() + first.bytes();
    }
}
