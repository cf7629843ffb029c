package org.beamwright.bench.dose;

import java.util.List;
import java.util.Locale;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.montecarlo.Exposure;
import org.beamwright.core.montecarlo.Tank;
import org.beamwright.core.montecarlo.VoxelSimulation;

/** The dissertation's phantoms: a 300 mm cube of 5 mm voxels, under a 50 mm field. */
enum Phantom {
    WATER(1, 1),
    MUSCLE(1.04f, 1.04f),
    LUNG(0.3f, 0.3f),
    MUSCLE_LUNG_MUSCLE(1.04f, 0.3f);

    static final int SIDE = 60;
    static final double VOXEL_MM = 5;
    static final Grid GRID =
            new Grid(SIDE, SIDE, SIDE, new Vec3(-147.5, -147.5, 2.5), new Vec3(VOXEL_MM, VOXEL_MM, VOXEL_MM));

    private final float outer;
    private final float middle;

    Phantom(float outer, float middle) {
        this.outer = outer;
        this.middle = middle;
    }

    VoxelSimulation simulation() {
        float[] density = new float[GRID.size()];
        for (int voxel = 0; voxel < density.length; voxel++) {
            density[voxel] = 3 * GRID.k(voxel) / SIDE == 1 ? middle : outer;
        }
        Exposure field =
                new Exposure(new Tank(50, 1000, List.of(), List.of()).frame(), FluenceMap.openSquare(50, Tank.MU));
        return new VoxelSimulation(GRID, density, BeamModel.builtIn().source(), List.of(field));
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
