package org.beamwright.core.objective;

import java.util.Optional;
import org.beamwright.core.goals.ConformalDose;
import org.beamwright.core.goals.Goals;
import org.beamwright.core.goals.GoalsState;
import org.beamwright.core.sampling.VoxelSample;
import org.jspecify.annotations.Nullable;

/** The part of a fluence problem that no beam changes: its rows and their terms. */
final class Objective {
    /** Without rounds to settle them, and on a thin sample, penalties at full stiffness would rank beam sets by noise. */
    private static final double FIRST_ROUND_SOFTENING = 0.2;

    private final VoxelSample sample;
    private final @Nullable ConformalDose conformal;
    private final Terms base;
    private final Terms first;

    Objective(VoxelSample sample, Phases phases) {
        this.sample = sample;
        base = new Terms(phases.count());
        WrittenTerms.add(sample, phases, base);
        conformal = sample.anatomy().protocol().isAutomatic() ? new ConformalDose(sample) : null;
        if (conformal != null) {
            new DefaultPenalties(conformal).addTo(base, phases);
        }
        first = goals(new double[0], GoalsState.FIRST)
                .map(goals -> terms(goals, FIRST_ROUND_SOFTENING))
                .orElse(base);
    }

    /** The written terms, and in an automatic plan those of its first round. */
    Terms first() {
        return first;
    }

    Optional<Goals> goals(double[] allowancesGy, GoalsState state) {
        return Optional.ofNullable(conformal).map(dose -> new Goals(dose, allowancesGy, state));
    }

    Terms terms(Goals goals, double softening) {
        Terms terms = base.copy();
        goals.addTo(terms::add, softening);
        return terms;
    }

    double smoothness() {
        double written = sample.anatomy().protocol().smoothness();
        return written == 0 && conformal != null ? DefaultPenalties.SMOOTHNESS : written;
    }

    long bytes() {
        return base.bytes() + first.bytes();
    }
}
