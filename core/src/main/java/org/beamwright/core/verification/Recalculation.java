package org.beamwright.core.verification;

import org.beamwright.core.engine.DoseEstimate;

/**
 * A treatment's dose by Monte Carlo, on the patient's grid, with no smoothing.
 *
 * @param errorGy each voxel's standard error
 * @param noise in the noisiest target, the root mean square of its voxels' standard errors over its mean dose
 */
public record Recalculation(float[] doseGy, float[] errorGy, double noise, long histories) {
    static Recalculation of(DoseEstimate dose, double noise) {
        float[] errorGy = new float[dose.doseGy().length];
        for (int voxel = 0; voxel < errorGy.length; voxel++) {
            errorGy[voxel] = (float) dose.errorGy(voxel);
        }
        return new Recalculation(dose.doseGy(), errorGy, noise, dose.histories());
    }
}
