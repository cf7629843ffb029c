package org.beamwright.core.montecarlo;

import java.util.Arrays;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Vec3;

/**
 * The dose from the electrons of photons that have not scattered, by adjoint Monte Carlo. From a point in each voxel,
 * electron tracks are followed backwards to where they started, and the voxel gets the mean of the kerma there. Where kerma
 * is even, every track gives the same answer, so the noise is small, and in air not much larger than in tissue.
 */
final class PrimaryDose {
    /** Near bone, deflections are drawn halfway to bone's, so that neither tissue gives a track an extreme weight. */
    private static final double NEAR_BONE_SHARE = 0.45;

    /** How fast kerma falls along the beam in water. It only matters within a voxel. */
    private static final float ATTENUATION_PER_MM = 0.0045f;

    /** So many voxels take one track in turn, which keeps their memory in the cache and their branches alike. */
    private static final int BLOCK = 512;

    private final PatientMedium patient;
    private final Dice dice;
    private final BackTracer tracer;
    private final ExposureKerma kerma;
    private final float[] doseMeVPerMm3;
    private long histories;

    PrimaryDose(PatientMedium patient, Dice dice) {
        this.patient = patient;
        this.dice = dice;
        tracer = new BackTracer(patient.walled);
        kerma = new ExposureKerma(patient);
        doseMeVPerMm3 = new float[patient.scored.length];
    }

    long histories() {
        return histories;
    }

    /** Returns a dose voxel's energy per mm³, over its density. */
    float doseMeVPerMm3(int n) {
        return doseMeVPerMm3[n];
    }

    void add(Exposure exposure, int mostTracks) {
        SourceFluence fluence = new SourceFluence(exposure.fluence(), patient.source, patient.beam);
        if (fluence.typicalMu() == 0) {
            return;
        }
        BeamFrame frame = exposure.frame();
        kerma.fill(frame, fluence, dice);
        VoxelGroups voxels = new VoxelGroups(patient, kerma, fluence);
        voxels.inEquilibrium.stream().forEach(this::addKerma);
        for (VoxelGroups.Group group : voxels.groups) {
            Vec3 ray = frame.xAxis()
                    .times(group.xMm())
                    .plus(frame.yAxis().times(group.yMm()))
                    .minus(frame.toSource().times(BeamFrame.SOURCE_AXIS_DISTANCE_MM));
            int count = Math.max(1, mostTracks >> group.halvings());
            for (int from = 0; from < group.members().length; from += BLOCK) {
                int[] block = Arrays.copyOfRange(group.members(), from, Math.min(group.members().length, from + BLOCK));
                for (ElectronTrack track : ElectronTrack.draw(
                        count,
                        patient.beam,
                        ray,
                        patient.walled.voxelMm,
                        group.nearBone() ? NEAR_BONE_SHARE : 0,
                        dice)) {
                    addTrack(track, 1f / count, block, frame, fluence);
                }
            }
            histories += (long) count * group.members().length;
        }
    }

    private void addKerma(int n) {
        int voxel = patient.scoredInWalls[n];
        doseMeVPerMm3[n] += kerma.divergence[n]
                * kerma.haloMu[n]
                * kerma.atVoxel[ExposureKerma.STRIDE * voxel + ExposureKerma.KERMA]
                * patient.beam.absorption[patient.walled.material[voxel]];
    }

    private void addTrack(ElectronTrack track, float share, int[] block, BeamFrame frame, SourceFluence fluence) {
        float[] xAxis = floats(frame.xAxis());
        float[] yAxis = floats(frame.yAxis());
        float[] toSource = floats(frame.toSource());
        float[] atVoxel = kerma.atVoxel;
        for (int n : block) {
            float weight = tracer.trace(track, patient.scoredInWalls[n]);
            if (weight == 0) {
                continue;
            }
            int entry = ExposureKerma.STRIDE * tracer.voxel;
            float nearerMm = tracer.startAlong(toSource);
            float nearer = nearerMm * (float) (1 / BeamFrame.SOURCE_AXIS_DISTANCE_MM);
            float xMm = atVoxel[entry + ExposureKerma.X_MM];
            float yMm = atVoxel[entry + ExposureKerma.Y_MM];
            float scale = kerma.toPlane[n];
            float mu = kerma.haloMu[n]
                    + fluence.directAt(
                            xMm + scale * (tracer.startAlong(xAxis) + nearer * xMm),
                            yMm + scale * (tracer.startAlong(yAxis) + nearer * yMm));
            float withinVoxel = 1 + nearerMm * ATTENUATION_PER_MM / patient.walled.perDensity[tracer.voxel];
            float hardening = 1 + atVoxel[entry + ExposureKerma.SLOPE] * track.photonExcessMeV;
            doseMeVPerMm3[n] += share
                    * weight
                    * kerma.divergence[n]
                    * mu
                    * atVoxel[entry + ExposureKerma.KERMA]
                    * withinVoxel
                    * hardening;
        }
    }

    private static float[] floats(Vec3 vector) {
        return new float[] {(float) vector.x(), (float) vector.y(), (float) vector.z()};
    }
}
