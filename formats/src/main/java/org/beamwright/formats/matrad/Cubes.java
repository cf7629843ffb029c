package org.beamwright.formats.matrad;

import java.util.Optional;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/** matRad's cubes, whose rows run along y, columns along x and pages along z, with rows fastest. */
final class Cubes {
    private static final double TOLERANCE_MM = 0.05;

    private Cubes() {}

    /** Returns the grid of a struct with a resolution and, perhaps, the voxel centres x, y and z. */
    static Grid grid(MatValue owner, int rows, int columns, int pages) {
        MatValue resolution = owner.field("resolution");
        Vec3 spacingMm =
                new Vec3(sizeMm(resolution.field("x")), sizeMm(resolution.field("y")), sizeMm(resolution.field("z")));
        Vec3 originMm = new Vec3(
                firstMm(owner, "x", columns, spacingMm.x()),
                firstMm(owner, "y", rows, spacingMm.y()),
                firstMm(owner, "z", pages, spacingMm.z()));
        return new Grid(columns, rows, pages, originMm, spacingMm);
    }

    /** Returns our voxel for an element of a cube, counted from 0. */
    static int voxelOf(int element, Grid grid) {
        return grid.index(element / grid.ny() % grid.nx(), element % grid.ny(), element / (grid.nx() * grid.ny()));
    }

    private static double sizeMm(MatValue value) {
        if (value.number() < 0.05 || value.number() > 50) {
            throw value.error("must be from 0.05 to 50 mm");
        }
        return value.number();
    }

    /** With no centres given, matRad puts the first one half the cube before the origin. */
    private static double firstMm(MatValue owner, String axis, int count, double spacingMm) {
        Optional<MatValue> given = owner.optional(axis);
        if (given.isEmpty()) {
            return -count * spacingMm / 2;
        }
        MatValue centres = given.get();
        if (centres.size() != count) {
            throw centres.error("has " + centres.size() + " positions for " + count + " voxels");
        }
        for (int n = 1; n < count; n++) {
            if (Math.abs(centres.number(n) - centres.number(0) - n * spacingMm) > TOLERANCE_MM) {
                throw centres.error("must rise in even steps of the resolution");
            }
        }
        return centres.number(0);
    }
}
