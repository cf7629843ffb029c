package org.beamwright.core.selection;

import java.util.List;
import org.beamwright.core.geometry.Beam;
import org.jspecify.annotations.Nullable;

/**
 * The beams chosen for a plan, and how they were found.
 *
 * @param method the search's name, or "fixed" when the user gave every beam
 * @param evaluations how many beam sets were evaluated
 * @param trace their values at the search's resolution, in the order proposed; the equispaced set comes first. Auto's
 *     finer values are scaled so that the equispaced set keeps its value
 * @param comparison null when nothing was searched
 * @param proof only from the exact search
 * @param finishedEarly whether Ctrl-C or the time limit ended the search
 * @param warnings sentences for the user
 */
public record SearchOutcome(
        String method,
        List<Beam> beams,
        int evaluations,
        List<Double> trace,
        @Nullable Comparison comparison,
        @Nullable Proof proof,
        boolean finishedEarly,
        List<String> warnings) {
    /** The objective of the chosen beams and of the equispaced ones, both with ideal fluence at the final resolution. */
    public record Comparison(double objective, List<Beam> equispaced, double equispacedObjective) {
        /** Returns how far the chosen beams are under the equispaced ones, as a share of the latter. */
        public double gain() {
            return equispacedObjective > 0 ? 1 - objective / equispacedObjective : 0;
        }
    }

    /** The chosen set's value at the search's resolution, and a bound under which no set of the candidates lies. */
    public record Proof(double objective, double lowerBound, double gap) {}

    public SearchOutcome {
        beams = List.copyOf(beams);
        trace = List.copyOf(trace);
        warnings = List.copyOf(warnings);
    }
}
