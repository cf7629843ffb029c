package org.beamwright.core.evaluation;

import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.OptionalDouble;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Trilinear;
import org.beamwright.core.patient.Outline;
import org.beamwright.core.patient.Structure;

/**
 * What a dose on any grid gives to one structure.
 *
 * @param outsidePercent the share of the structure that lies beyond the dose's grid, and counts as 0 Gy
 */
public record StructureDose(Dvh dvh, double outsidePercent) {
    /** Measures the outline itself, not its voxels on a planning grid. Empty if it has no volume. */
    public static Optional<StructureDose> of(Outline outline, DoseGrid dose) {
        Optional<Grid> own = Sampling.ownVoxels(outline, dose.grid());
        Grid grid = own.orElseGet(() -> Sampling.filling(outline.lowMm(), outline.highMm(), dose.grid()));
        Structure structure = outline.on(grid);
        if (structure.voxels().length == 0) {
            return Optional.empty();
        }
        boolean atCentres = own.isPresent();
        float[] doseGy = new float[structure.voxels().length];
        Trilinear between = new Trilinear(dose.grid(), dose.doseGy());
        double outside = 0;
        double filled = 0;
        for (int n = 0; n < doseGy.length; n++) {
            float share = structure.occupancy()[n];
            float gy = Sampling.scatteredGy(grid, structure.voxels()[n], atCentres ? 0 : share, between);
            doseGy[n] = Float.isNaN(gy) ? 0 : gy;
            filled += share;
            outside += Float.isNaN(gy) ? share : 0;
        }
        DoubleSummaryStatistics rangeGy = Dvh.interiorRangeGy(structure, doseGy);
        if (!atCentres) {
            // A corner on a face of the dose's grid may round to beyond it, so only samples can find 0 Gy there.
            outline.forEachCorner(cornerMm -> {
                if (dose.grid().voxelAt(cornerMm) >= 0) {
                    rangeGy.accept((float) dose.atGy(cornerMm));
                }
            });
        }
        return Optional.of(new StructureDose(
                new Dvh(structure.occupancy(), doseGy, grid.voxelCc(), rangeGy), 100 * (outside / filled)));
    }

    /** Returns (D2 - D98) / D50, which is 0 for an even dose; empty where the median is 0. */
    public OptionalDouble homogeneity() {
        double medianGy = dvh.doseAtPercentGy(50);
        return medianGy > 0
                ? OptionalDouble.of((dvh.doseAtPercentGy(2) - dvh.doseAtPercentGy(98)) / medianGy)
                : OptionalDouble.empty();
    }
}
