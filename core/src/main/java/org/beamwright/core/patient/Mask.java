package org.beamwright.core.patient;

import java.util.Optional;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/** A structure that came as voxels, on the grid of its file. */
public record Mask(Structure structure, Grid grid) implements Outline {
    @Override
    public String name() {
        return structure.name();
    }

    @Override
    public Vec3 lowMm() {
        return box().originMm().minus(grid.spacingMm().times(0.5));
    }

    @Override
    public Vec3 highMm() {
        Grid box = box();
        return box.centreMm(box.size() - 1).plus(grid.spacingMm().times(0.5));
    }

    @Override
    public Structure on(Grid other) {
        return other.equals(grid) ? structure : new Resampler(grid, other).moved(structure);
    }

    @Override
    public Optional<Grid> maskGrid() {
        return Optional.of(grid);
    }

    private Grid box() {
        return VoxelBox.around(structure.voxels(), grid, 0).grid();
    }
}
