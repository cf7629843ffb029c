package org.beamwright.core.clearance;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;

/** The patient's extent in each slice, taken from the densities, since a body contour may be absent or partial. */
final class Outline {
    private static final float LEAST_TISSUE_DENSITY = 0.1f;
    private static final double POINT_SPACING_MM = 10;

    private final IntPredicate inside;
    private final Grid grid;
    private final double[] areasMm2;

    Outline(Grid grid, IntPredicate inside) {
        this.grid = grid;
        this.inside = inside;
        areasMm2 = new double[grid.nz()];
        int perSlice = grid.nx() * grid.ny();
        for (int k = 0; k < grid.nz(); k++) {
            int count = 0;
            for (int voxel = k * perSlice; voxel < (k + 1) * perSlice; voxel++) {
                count += inside.test(voxel) ? 1 : 0;
            }
            areasMm2[k] = count * grid.spacingMm().x() * grid.spacingMm().y();
        }
    }

    static Outline ofPatient(PatientCase patient) {
        return new Outline(
                patient.grid(), voxel -> patient.isPatient(voxel) && patient.density()[voxel] >= LEAST_TISSUE_DENSITY);
    }

    Grid grid() {
        return grid;
    }

    /** Returns 0 for a slice beyond the grid. */
    double areaMm2(int slice) {
        return slice >= 0 && slice < areasMm2.length ? areasMm2[slice] : 0;
    }

    /** Returns points on the skin, about a centimetre apart. */
    List<Vec3> skinMm() {
        int stride = stride(grid.spacingMm().z());
        return IntStream.range(0, grid.nz())
                .filter(k -> k % stride == 0 || areaMm2(k - 1) == 0 || areaMm2(k + 1) == 0)
                .mapToObj(k -> edgeMm(
                        k,
                        stride(Math.max(grid.spacingMm().x(), grid.spacingMm().y()))))
                .flatMap(List::stream)
                .toList();
    }

    /** Returns the first and last tissue voxel of every so many rows and columns of a slice. */
    List<Vec3> edgeMm(int slice, int stride) {
        List<Vec3> points = new ArrayList<>();
        for (int j = 0; j < grid.ny(); j += stride) {
            addEnds(points, grid.index(0, j, slice), 1, grid.nx());
        }
        for (int i = 0; i < grid.nx(); i += stride) {
            addEnds(points, grid.index(i, 0, slice), grid.nx(), grid.ny());
        }
        return points;
    }

    private void addEnds(List<Vec3> points, int firstVoxel, int step, int count) {
        int first = 0;
        while (first < count && !inside.test(firstVoxel + first * step)) {
            first++;
        }
        if (first < count) {
            int last = count - 1;
            while (!inside.test(firstVoxel + last * step)) {
                last--;
            }
            points.add(grid.centreMm(firstVoxel + first * step));
            points.add(grid.centreMm(firstVoxel + last * step));
        }
    }

    private static int stride(double spacingMm) {
        return Math.max(1, (int) (POINT_SPACING_MM / spacingMm));
    }
}
