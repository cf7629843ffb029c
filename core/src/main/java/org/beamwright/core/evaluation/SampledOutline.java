package org.beamwright.core.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Mask;
import org.beamwright.core.patient.Outline;
import org.beamwright.core.patient.Structure;

/**
 * An outline, reduced to what measuring doses on one grid needs of it. It can be stored, and gives the same histograms.
 *
 * @param sampling the grid that it is read on
 * @param samples its share of that grid's voxels
 * @param cornersMm x, y and z of each corner
 */
@Internal
public record SampledOutline(
        Vec3 lowMm, Vec3 highMm, Optional<Grid> maskGrid, Grid sampling, Structure samples, float[] cornersMm)
        implements Outline {
    static SampledOutline of(String name, Outline outline, Grid doseGrid) {
        Grid sampling = Sampling.ownVoxels(outline, doseGrid)
                .orElseGet(() -> Sampling.filling(outline.lowMm(), outline.highMm(), doseGrid));
        List<Vec3> corners = new ArrayList<>();
        outline.forEachCorner(corners::add);
        float[] cornersMm = new float[3 * corners.size()];
        for (int n = 0; n < corners.size(); n++) {
            cornersMm[3 * n] = (float) corners.get(n).x();
            cornersMm[3 * n + 1] = (float) corners.get(n).y();
            cornersMm[3 * n + 2] = (float) corners.get(n).z();
        }
        return new SampledOutline(
                outline.lowMm(),
                outline.highMm(),
                outline.maskGrid(),
                sampling,
                outline.on(sampling).named(name),
                cornersMm);
    }

    @Override
    public String name() {
        return samples.name();
    }

    @Override
    public Structure on(Grid grid) {
        return new Mask(samples, sampling).on(grid);
    }

    @Override
    public void forEachCorner(Consumer<Vec3> receiver) {
        for (int n = 0; n < cornersMm.length; n += 3) {
            receiver.accept(new Vec3(cornersMm[n], cornersMm[n + 1], cornersMm[n + 2]));
        }
    }
}
