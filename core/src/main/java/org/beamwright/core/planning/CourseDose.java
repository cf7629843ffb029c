package org.beamwright.core.planning;

import org.beamwright.core.Parallel;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.engine.DoseEstimate;
import org.beamwright.core.engine.InfluenceEngine;
import org.beamwright.core.patient.PatientCase;

/** The pencil beam's dose of a whole treatment. */
public final class CourseDose {
    private CourseDose() {}

    /** Returns a treatment's dose for the whole course with this beam model, in Gy on the patient's grid. */
    public static float[] of(Treatment treatment, PatientCase patient, BeamModel model, Parallel parallel) {
        return DoseEstimate.total(InfluenceEngine.of(model, patient, parallel).phases(treatment, patient.position()))
                .doseGy();
    }
}
