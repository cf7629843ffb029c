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
    private final PencilKernel.Component[] components;
    private final LinacSource source;
    private final double blurMm;
    private final boolean[] distant;
    private final Grid grid;
    private final int[] doseVoxels;
    private final RayTracer tracer;
    private final ScatterVolume scatterVolume;

    public PencilBeam(BeamModel model, PatientCase patient) {
        kernel = model.kernel();
        source = model.source();
        components = kernel.components().toArray(PencilKernel.Component[]::new);
        blurMm = Math.min(source.blurXMm(), source.blurYMm());
        distant = new boolean[components.length];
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
        return trace(frame, voxels, TruncatedRows.withinReach(beamlets, truncation))
                .influence(beamlets, truncation);
    }

    private TracedBeam trace(BeamFrame frame, int[] voxels, Predicate<Vec3> wanted) {
        int entries = voxels.length * components.length;
        TracedBeam traced = new TracedBeam(
                kernel.offAxis(),
                distant,
                Stretch.of(source),
                new float[voxels.length],
                new float[voxels.length],
                new float[entries],
                new float[entries]);
        Vec3 sourceMm = frame.sourceMm();
        for (int n = 0; n < voxels.length; n++) {
            Vec3 seen = frame.project(grid.centreMm(voxels[n]));
            // Nothing reaches a voxel that is level with the gantry head or behind it.
            if (seen.z() < BeamFrame.SOURCE_AXIS_DISTANCE_MM / 10 || !wanted.test(seen)) {
                traced.xMm[n] = BEYOND_ANY_FIELD_MM;
                Arrays.fill(traced.sigmaMm, n * components.length, (n + 1) * components.length, BlurLadder.WIDEST_MM);
            } else {
                traced.xMm[n] = (float) seen.x();
                traced.yMm[n] = (float) seen.y();
                writeKernel(
                        traced,
                        n,
                        voxels[n],
                        Math.sqrt(seen.x() * seen.x() + seen.y() * seen.y()),
                        BeamFrame.SOURCE_AXIS_DISTANCE_MM / seen.z(),
                        tracer.trace(voxels[n], sourceMm));
            }
        }
        return traced;
    }

    /** @param scale from the voxel's plane to the isocentre's */
    private void writeKernel(TracedBeam traced, int n, int voxel, double radiusMm, double scale, RayTracer.Ray ray) {
        double primary = kernel.offAxis().primaryAt(radiusMm, ray.depthMm());
        double inTank = kernel.offAxis().scatterFading(radiusMm, ray.depthMm());
        double fading = inTank * scatterVolume.share(voxel, ray.skinMm());
        double photons = 1 / Math.max(LIGHTEST, ray.meanDensity());
        double place = ray.depthMm() / kernel.depthStepMm();
        for (int c = 0; c < components.length; c++) {
            PencilKernel.Component component = components[c];
            double spreadMm = OffAxis.interpolate(component.sigmaMm(), place) * widening(c, ray, photons, scale);
            float widthMm = (float) Math.sqrt(spreadMm * spreadMm + blurMm * blurMm);
            double strength = switch (component.spread()) {
                case WIDE_HEAD -> kernel.offAxis().headOverScatter(radiusMm, ray.depthMm());
                case NEAR_PHOTONS -> inTank;
                case ELECTRONS, PHOTONS, HEAD -> distant[c] ? fading : primary;
            };
            int entry = n * components.length + c;
            traced.gyPerMu[entry] = (float) (scale * scale * strength * component.gyPerMuAt(place));
            // Math.min and Math.max of floats take several times as long.
            traced.sigmaMm[entry] = widthMm < BlurLadder.NARROWEST_MM
                    ? BlurLadder.NARROWEST_MM
                    : widthMm > BlurLadder.WIDEST_MM ? BlurLadder.WIDEST_MM : widthMm;
        }
    }

    /** Returns a component's width in the isocentre plane over its width in water. */
    private double widening(int component, RayTracer.Ray ray, double photons, double scale) {
        double stretch = component == 0 ? ray.shortStretch() : ray.longStretch();
        double electrons = stretch > MOST_STRETCH ? MOST_STRETCH : stretch;
        return switch (components[component].spread()) {
            case HEAD, WIDE_HEAD -> 1;
            case ELECTRONS -> scale * electrons;
            // The narrowest scatter is as much the electrons' tail.
            case PHOTONS, NEAR_PHOTONS -> scale * (distant[component] ? photons : (photons + electrons) / 2);
        };
    }
}
