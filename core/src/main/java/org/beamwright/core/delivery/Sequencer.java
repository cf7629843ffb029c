package org.beamwright.core.delivery;

import java.util.List;
import org.beamwright.core.Internal;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.geometry.Beam;

/** A technique: it turns ideal fluence into fields that a machine can deliver. */
@Internal
public interface Sequencer {
    /**
     * Fits fields to a fluence.
     *
     * @param fractions of each phase
     * @param idealMu for each whole phase, phase by phase and beam by beam
     */
    DeliveryDraft fit(List<Beam> beams, List<BeamletGrid> grids, List<Integer> fractions, double[] idealMu);

    /** Takes up a treatment that this technique made for the same beams, to improve it further. */
    DeliveryDraft resume(List<Beam> beams, List<BeamletGrid> grids, Treatment treatment);
}
