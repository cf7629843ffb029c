package org.beamwright.core.planning;

import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;

/**
 * What the optimiser must know that its own dose does not tell it.
 *
 * @param phasesGy for each phase, the true dose less the influence model's, on the patient's grid; or none
 * @param allowancesGy for each of the protocol's criteria in order, how far inside its limit to stay; or none
 */
@Internal
public record Correction(List<float[]> phasesGy, double[] allowancesGy) {
    public static final Correction NONE = new Correction(List.of(), new double[0]);

    /** Returns each phase's corrected dose, given the influence model's. */
    List<float[]> applyTo(List<float[]> modelGy) {
        return phasesGy.isEmpty()
                ? modelGy
                : IntStream.range(0, modelGy.size())
                        .mapToObj(phase -> corrected(modelGy.get(phase), phasesGy.get(phase)))
                        .toList();
    }

    private static float[] corrected(float[] modelGy, float[] differenceGy) {
        float[] doseGy = new float[modelGy.length];
        for (int voxel = 0; voxel < doseGy.length; voxel++) {
            doseGy[voxel] = Math.max(0, modelGy[voxel] + differenceGy[voxel]);
        }
        return doseGy;
    }
}
