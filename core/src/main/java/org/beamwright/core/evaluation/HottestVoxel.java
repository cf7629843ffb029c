package org.beamwright.core.evaluation;

import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.patient.PatientCase;

/** Finds a dose's highest value in the patient, which leaves out the couch and other accessories. */
@Internal
public final class HottestVoxel {
    private HottestVoxel() {}

    public static int of(PatientCase patient, float[] doseGy) {
        return IntStream.range(0, doseGy.length)
                .filter(voxel -> !patient.accessories().get(voxel))
                .reduce((a, b) -> doseGy[b] > doseGy[a] ? b : a)
                .orElse(0);
    }

    public static double doseGy(PatientCase patient, float[] doseGy) {
        return doseGy[of(patient, doseGy)];
    }
}
