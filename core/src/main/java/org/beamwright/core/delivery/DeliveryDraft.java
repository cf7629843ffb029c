package org.beamwright.core.delivery;

import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Vec3;

/** A course's fields while they are being optimised. The objective is a function of the beamlets' fluence. */
@Internal
public interface DeliveryDraft {
    /** Returns the fields' fluence as the beamlets can show it, laid out as the ideal one was. */
    double[] beamletFluence();

    /** Improves the fields freely, then brings them within the machine's limits. */
    void reshape(Differentiable objective, int evaluations);

    /**
     * Improves the fields without ever leaving the machine's limits, so that nothing needs mending afterwards.
     *
     * @param travelMm how far a leaf tip may move. Beamlets blur where it lies, so a short move's dose is the better foreseen
     */
    void settle(Differentiable objective, int evaluations, double travelMm);

    Treatment treatment(Vec3 isocentreMm);
}
