package org.beamwright.core.phantom;

import org.beamwright.core.Internal;
import org.beamwright.core.patient.PatientCase;

/** The patients that {@code demo} plans and {@code phantom} writes. */
public final class DemoPhantom {
    private DemoPhantom() {}

    /** Returns a head and neck with two nested targets, cord, brainstem, four salivary glands, mandible and an airway. */
    public static PatientCase headAndNeck() {
        return HeadAndNeck.PHANTOM.patient();
    }

    /** Returns a chest with a tumour at the root of the right lung, both lungs, heart, oesophagus and cord. */
    @Internal
    public static PatientCase thorax() {
        return Thorax.PHANTOM.patient();
    }

    /** Returns a pelvis with a prostate's target, rectum, bladder and femoral heads. */
    @Internal
    public static PatientCase pelvis() {
        return Pelvis.PHANTOM.patient();
    }
}
