package org.beamwright.core.dose;

import java.util.Arrays;
import java.util.BitSet;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.material.Material;
import org.beamwright.core.patient.PatientCase;

/** The divergent finite-size pencil beam on one patient. */
public final class PencilBeam implements InfluenceModel {
    /** In anything lighter, electrons come from the walls around it and the kernel stops widening. */
    private static final double LIGHTEST = 0.25;

    private final PencilKernel kernel;
    private final LinacSource source;
    private final boolean[] distant;
    private final Grid grid;
    private final int[] doseVoxels;
    private final RayTracer tracer;

    public PencilBeam(BeamModel model, PatientCase patient) {
        kernel = model.kernel();
        source = model.source();
        distant = new boolean[kernel.components().size()];
        for (int c = 0; c < distant.length; c++) {
            distant[c] = kernel.distant(c);
        }
        grid = patient.grid();
        BitSet voxels = new BitSet(grid.size());
        for (int voxel = 0; voxel < grid.size(); voxel++) {
            if (patient.density()[voxel] > 0) {
                voxels.set(voxel);
            }
        }
        patient.structures()
                .forEach(structure -> Arrays.stream(structure.voxels()).forEach(voxels::set));
        doseVoxels = voxels.stream().toArray();
        float[] electronDensity = new float[grid.size()];
        for (int voxel : doseVoxels) {
            electronDensity[voxel] = (float) Material.electronDensity(patient.density()[voxel]);
        }
        tracer = new RayTracer(grid, electronDensity, doseVoxels);
    }

    @Override
    public int[] doseVoxels() {
        return doseVoxels;
    }

    /** Follows a beam to the centres of some of the dose voxels. */
    @Override
    public TracedBeam trace(BeamFrame frame, int[] voxels) {
        int components = kernel.components().size();
        float[] xMm = new float[voxels.length];
        float[] yMm = new float[voxels.length];
        float[] gyPerMu = new float[voxels.length * components];
        float[] sigmaMm = new float[gyPerMu.length];
        Vec3 sourceMm = frame.sourceMm();
        double blurMm = Math.min(source.blurXMm(), source.blurYMm());
        for (int n = 0; n < voxels.length; n++) {
            Vec3 seen = frame.project(grid.centreMm(voxels[n]));
            // Nothing reaches a voxel that is level with the gantry head or behind it.
            if (seen.z() < BeamFrame.SOURCE_AXIS_DISTANCE_MM / 10) {
                Arrays.fill(sigmaMm, n * components, (n + 1) * components, BlurLadder.WIDEST_MM);
                continue;
            }
            xMm[n] = (float) seen.x();
            yMm[n] = (float) seen.y();
            double scale = BeamFrame.SOURCE_AXIS_DISTANCE_MM / seen.z();

            RayTracer.Ray ray = tracer.trace(voxels[n], sourceMm);
            double radiusMm = Math.sqrt(seen.x() * seen.x() + seen.y() * seen.y());
            double primary = kernel.offAxis().primaryAt(radiusMm, ray.depthMm());
            double fading = kernel.offAxis().scatterFading(radiusMm, ray.depthMm());
            double electronScale = scale / Math.max(LIGHTEST, ray.nearbyDensity());
            double photonScale = scale / Math.max(LIGHTEST, ray.meanDensity());
            for (int c = 0; c < components; c++) {
                PencilKernel.Spread spread = kernel.components().get(c).spread();
                boolean electrons = spread == PencilKernel.Spread.ELECTRONS;
                double spreadMm = kernel.sigmaMm(c, ray.depthMm())
                        * (electrons ? electronScale : spread == PencilKernel.Spread.PHOTONS ? photonScale : 1);
                double widthMm = Math.sqrt(spreadMm * spreadMm + blurMm * blurMm);
                gyPerMu[n * components + c] =
                        (float) (scale * scale * (distant[c] ? fading : primary) * kernel.gyPerMu(c, ray.depthMm()));
                sigmaMm[n * components + c] =
                        (float) Math.max(BlurLadder.NARROWEST_MM, Math.min(BlurLadder.WIDEST_MM, widthMm));
            }
        }
        return new TracedBeam(kernel.offAxis(), distant, Stretch.of(source), xMm, yMm, gyPerMu, sigmaMm);
    }
}
