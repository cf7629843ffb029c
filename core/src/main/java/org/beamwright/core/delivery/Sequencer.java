package org.beamwright.core.delivery;

import java.util.List;
import org.beamwright.core.Internal;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.geometry.Beam;

/** A technique: it turns ideal fluence into fields that a machine can deliver. */
@Internal
public interface Sequencer {
    /**
     * How its fields are best optimised.
     *
     * @param reshapings how many rounds let the shapes change freely
     * @param evaluations of the objective in one round
     * @param roundsPerDose how often the full dose is computed; in between, it is estimated from the matrix
     */
    record Effort(int reshapings, int evaluations, int roundsPerDose) {
        static final Effort USUAL = new Effort(6, 60, 3);
    }

    /** Returns the directions on whose beamlets the fields are optimised, given those of the ideal fluence. */
    default List<Beam> directions(List<Beam> chosen) {
        return chosen;
    }

    Technique.Kind kind();

    default Effort effort() {
        return Effort.USUAL;
    }

    /**
     * Fits fields to a fluence.
     *
     * @param grids the beamlets of each of the {@link #directions}
     * @param fractions of each phase
     * @param ideal for each whole phase, a map for each of the chosen beams
     */
    DeliveryDraft fit(
            List<Beam> directions, List<BeamletGrid> grids, List<Integer> fractions, List<List<FluenceMap>> ideal);

    /** Takes up a treatment that this technique made for the same directions, to improve it further. */
    DeliveryDraft resume(List<Beam> directions, List<BeamletGrid> grids, Treatment treatment);
}
