package org.beamwright.core.dose;

import java.util.Arrays;
import java.util.function.Predicate;
import org.beamwright.core.Internal;
import org.beamwright.core.fluence.SparseRows;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.material.Material;
import org.beamwright.core.patient.PatientCase;

/** The divergent finite-size pencil beam on one patient. */
public final class PencilBeam implements InfluenceModel {
    /** Along a ray that is lighter on average, the photons' scatter widens no further. */
    private static final double LIGHTEST = 0.25;

    /** Deep in a cavity, electrons come from the walls all around, and their kernel widens no further. */
    private static final double MOST_STRETCH = 7;

    private static final float BEYOND_ANY_FIELD_MM = 1e5f;

    private final PencilKernel kernel;
    private final LinacSource source;
    private final boolean[] distant;
    private final Grid grid;
    private final int[] doseVoxels;
    private final RayTracer tracer;
    private final ScatterVolume scatterVolume;

    public PencilBeam(BeamModel model, PatientCase patient) {
        kernel = model.kernel();
        source = model.source();
        distant = new boolean[kernel.components().size()];
        for (int c = 0; c < distant.length; c++) {
            distant[c] = kernel.distant(c);
        }
        grid = patient.grid();
        doseVoxels = DoseVoxels.of(patient);
        float[] electronDensity = new float[grid.size()];
        for (int voxel : doseVoxels) {
            electronDensity[voxel] = (float) Material.electronDensity(patient.density()[voxel]);
        }
        tracer = new RayTracer(grid, electronDensity, doseVoxels);
        scatterVolume = new ScatterVolume(grid, electronDensity);
    }

    @Override
    public int[] doseVoxels() {
        return doseVoxels;
    }

    /** Follows a beam to the centres of some of the dose voxels. */
    @Override
    public TracedBeam trace(BeamFrame frame, int[] voxels) {
        return trace(frame, voxels, seen -> true);
    }

    /** Voxels that are out of the beamlets' reach have empty rows, and are not traced. */
    @Override
    @Internal
    public SparseRows influence(BeamFrame frame, int[] voxels, BeamletGrid beamlets, Truncation truncation) {
        return trace(frame, voxels, TracedBeam.withinReach(beamlets, truncation))
                .influence(beamlets, truncation);
    }

    private TracedBeam trace(BeamFrame frame, int[] voxels, Predicate<Vec3> wanted) {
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
            if (seen.z() < BeamFrame.SOURCE_AXIS_DISTANCE_MM / 10 || !wanted.test(seen)) {
                xMm[n] = BEYOND_ANY_FIELD_MM;
                Arrays.fill(sigmaMm, n * components, (n + 1) * components, BlurLadder.WIDEST_MM);
                continue;
            }
            xMm[n] = (float) seen.x();
            yMm[n] = (float) seen.y();
            double scale = BeamFrame.SOURCE_AXIS_DISTANCE_MM / seen.z();

            RayTracer.Ray ray = tracer.trace(voxels[n], sourceMm);
            double radiusMm = Math.sqrt(seen.x() * seen.x() + seen.y() * seen.y());
            double primary = kernel.offAxis().primaryAt(radiusMm, ray.depthMm());
            double inTank = kernel.offAxis().scatterFading(radiusMm, ray.depthMm());
            double fading = inTank * scatterVolume.share(voxels[n], ray.skinMm());
            for (int c = 0; c < components; c++) {
                double spreadMm = kernel.sigmaMm(c, ray.depthMm()) * widening(c, ray, scale);
                double widthMm = Math.sqrt(spreadMm * spreadMm + blurMm * blurMm);
                double strength = switch (kernel.components().get(c).spread()) {
                    case WIDE_HEAD -> kernel.offAxis().headOverScatter(radiusMm, ray.depthMm());
                    case NEAR_PHOTONS -> inTank;
                    case ELECTRONS, PHOTONS, HEAD -> distant[c] ? fading : primary;
                };
                gyPerMu[n * components + c] = (float) (scale * scale * strength * kernel.gyPerMu(c, ray.depthMm()));
                sigmaMm[n * components + c] =
                        (float) Math.max(BlurLadder.NARROWEST_MM, Math.min(BlurLadder.WIDEST_MM, widthMm));
            }
        }
        return new TracedBeam(kernel.offAxis(), distant, Stretch.of(source), xMm, yMm, gyPerMu, sigmaMm);
    }

    /** Returns a component's width in the isocentre plane over its width in water. */
    private double widening(int component, RayTracer.Ray ray, double scale) {
        double photons = 1 / Math.max(LIGHTEST, ray.meanDensity());
        double electrons = Math.min(MOST_STRETCH, component == 0 ? ray.shortStretch() : ray.longStretch());
        return switch (kernel.components().get(component).spread()) {
            case HEAD, WIDE_HEAD -> 1;
            case ELECTRONS -> scale * electrons;
            // The narrowest scatter is as much the electrons' tail.
            case PHOTONS, NEAR_PHOTONS -> scale * (distant[component] ? photons : (photons + electrons) / 2);
        };
    }
}
