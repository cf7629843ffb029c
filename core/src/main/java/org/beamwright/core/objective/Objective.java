package org.beamwright.core.objective;

import java.util.Optional;
import org.beamwright.core.goals.ConformalDose;
import org.beamwright.core.goals.Goals;
import org.beamwright.core.goals.GoalsState;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.sampling.VoxelSample;
import org.jspecify.annotations.Nullable;

/** The part of a fluence problem that no beam changes: its rows and their terms. */
final class Objective {
    private final VoxelSample sample;
    private final @Nullable ConformalDose conformal;
    private final Terms base;
    private final Terms first;

    Objective(VoxelSample sample, Phases phases) {
        this.sample = sample;
        base = new Terms(phases.count());
        WrittenTerms.add(sample, phases, base);
        Protocol protocol = sample.anatomy().protocol();
        conformal = protocol.isAutomatic() || protocol.hasConstraints() ? new ConformalDose(sample) : null;
        if (conformal != null && protocol.isAutomatic()) {
            new DefaultPenalties(conformal).addTo(base, phases);
        }
        first = goals(new double[0], GoalsState.FIRST).map(this::terms).orElse(base);
    }

    /** The written terms, and in an automatic plan those of its first round. */
    Terms first() {
        return first;
    }

    Optional<Goals> goals(double[] allowancesGy, GoalsState state) {
        return Optional.ofNullable(conformal).map(dose -> new Goals(dose, allowancesGy, state));
    }

    Terms terms(Goals goals) {
        Terms terms = base.extended();
        goals.addTo(terms::add);
        return terms;
    }

    double smoothness() {
        double written = sample.anatomy().protocol().smoothness();
        return written == 0 && sample.anatomy().protocol().isAutomatic() ? DefaultPenalties.SMOOTHNESS : written;
    }

    long bytes() {
        return base.bytes() + first.bytes();
    }
}
