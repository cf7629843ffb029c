package org.beamwright.core.dose;

import java.util.Arrays;
import java.util.BitSet;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;

/** The divergent finite-size pencil beam on one patient. */
public final class PencilBeam {
    /** In anything lighter, electrons come from the walls around it and the kernel stops widening. */
    private static final double LIGHTEST = 0.25;

    private final PencilKernel kernel;
    private final Grid grid;
    private final int[] doseVoxels;
    private final RayTracer tracer;

    public PencilBeam(BeamModel model, PatientCase patient) {
        kernel = model.kernel();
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
        tracer = new RayTracer(grid, patient.density(), doseVoxels);
    }

    /** Returns every voxel that has mass or lies in a structure, ascending. */
    public int[] doseVoxels() {
        return doseVoxels;
    }

    /** Follows a beam to the centres of some of the dose voxels. */
    public TracedBeam trace(BeamFrame frame, int[] voxels) {
        int components = kernel.components().size();
        float[] xMm = new float[voxels.length];
        float[] yMm = new float[voxels.length];
        float[] gyPerMu = new float[voxels.length * components];
        float[] sigmaMm = new float[gyPerMu.length];
        Vec3 sourceMm = frame.sourceMm();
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
            double fluence = scale * scale * kernel.offAxisAt(Math.sqrt(seen.x() * seen.x() + seen.y() * seen.y()));
            RayTracer.Ray ray = tracer.trace(voxels[n], sourceMm);
            for (int c = 0; c < components; c++) {
                double density = kernel.components().get(c).electrons() ? ray.nearbyDensity() : ray.meanDensity();
                double spreadMm = kernel.sigmaMm(c, ray.depthMm()) * scale / Math.max(LIGHTEST, density);
                double widthMm = Math.sqrt(spreadMm * spreadMm + kernel.blurMm() * kernel.blurMm());
                gyPerMu[n * components + c] = (float) (fluence * kernel.gyPerMu(c, ray.depthMm()));
                sigmaMm[n * components + c] =
                        (float) Math.max(BlurLadder.NARROWEST_MM, Math.min(BlurLadder.WIDEST_MM, widthMm));
            }
        }
        return new TracedBeam(xMm, yMm, components, gyPerMu, sigmaMm);
    }
}
