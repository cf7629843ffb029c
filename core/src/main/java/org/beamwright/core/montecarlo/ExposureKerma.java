package org.beamwright.core.montecarlo;

import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Vec3;

/** One exposure's unscattered photons in a patient: where each dose voxel lies in the beam, and the kerma there. It is reused. */
final class ExposureKerma {
    /** The entries of {@link #atVoxel} for one voxel, which a track's start reads together. */
    static final int STRIDE = 4;

    static final int KERMA = 0;
    static final int X_MM = 1;
    static final int Y_MM = 2;
    static final int SLOPE = 3;

    /**
     * For each voxel of the walled medium: its kerma in MeV per mm³ of water and MU, less divergence; its centre in the
     * isocentre plane; and the slope of its electrons' weights.
     */
    final float[] atVoxel;

    /** For each dose voxel, the fluence that the head scatters to it, and the scale that takes it to the isocentre plane. */
    final float[] haloMu;

    final float[] toPlane;

    /** For each dose voxel, the inverse-square factor; 0 where the beam does not reach. Electrons diverge as their photons do. */
    final float[] divergence;

    /** For each voxel of the medium. */
    final float[] depthMm;

    private final PatientMedium patient;

    ExposureKerma(PatientMedium patient) {
        this.patient = patient;
        atVoxel = new float[STRIDE * patient.walled.material.length];
        haloMu = new float[patient.scored.length];
        toPlane = new float[haloMu.length];
        divergence = new float[haloMu.length];
        depthMm = new float[patient.medium.grid.size()];
    }

    void fill(BeamFrame frame, SourceFluence fluence, Dice dice) {
        Vec3 sourceMm = frame.sourceMm().minus(patient.medium.cornerMm());
        DepthMap.fill(patient.medium.grid, patient.attenuating, sourceMm, frame.toSource(), dice, depthMm);
        float[] centresMm = patient.centresMm;
        for (int n = 0; n < haloMu.length; n++) {
            Vec3 rayMm = new Vec3(
                    centresMm[3 * n] - sourceMm.x(),
                    centresMm[3 * n + 1] - sourceMm.y(),
                    centresMm[3 * n + 2] - sourceMm.z());
            double distanceMm = -rayMm.dot(frame.toSource());
            float hereMm = depthMm[patient.scored[n]];
            int entry = STRIDE * patient.scoredInWalls[n];
            if (hereMm == Float.POSITIVE_INFINITY || distanceMm < DepthMap.NEAREST_MM) {
                divergence[n] = 0;
                atVoxel[entry + KERMA] = 0;
                continue;
            }
            float scale = (float) (BeamFrame.SOURCE_AXIS_DISTANCE_MM / distanceMm);
            float xMm = scale * (float) rayMm.dot(frame.xAxis());
            float yMm = scale * (float) rayMm.dot(frame.yAxis());
            float radiusMm = (float) Math.sqrt(xMm * xMm + yMm * yMm);
            float tangent = radiusMm * (float) (1 / BeamFrame.SOURCE_AXIS_DISTANCE_MM);
            haloMu[n] = fluence.haloAt(xMm, yMm, radiusMm);
            toPlane[n] = scale;
            divergence[n] = scale * scale * (float) Math.sqrt(1 + tangent * tangent);
            atVoxel[entry + KERMA] = patient.beam.kermaAt(radiusMm, hereMm);
            atVoxel[entry + X_MM] = xMm;
            atVoxel[entry + Y_MM] = yMm;
            atVoxel[entry + SLOPE] = patient.beam.slopePerMeVAt(radiusMm, hereMm);
        }
    }
}
