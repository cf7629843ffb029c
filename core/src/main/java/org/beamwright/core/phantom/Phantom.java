package org.beamwright.core.phantom;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;

/**
 * An invented patient, lying head first and supine.
 *
 * @param structures by name, in their order. The body is added after them
 * @param tissues each laid over those before it, in a body of fat
 */
record Phantom(Grid grid, Shape body, List<Map.Entry<String, Shape>> structures, List<Tissue> tissues) {
    private static final double FAT_DENSITY = 0.95;
    private static final double LEAST_OCCUPANCY = 0.1;

    /** A shape filled with one density, in g/cm³. */
    record Tissue(Shape shape, double density) {}

    PatientCase patient() {
        Structure outline =
                structure("Body", body, IntStream.range(0, grid.size()).toArray());
        return new PatientCase(
                grid,
                density(outline),
                PatientPosition.HFS,
                Stream.concat(
                                structures.stream()
                                        .map(named -> structure(named.getKey(), named.getValue(), outline.voxels())),
                                Stream.of(outline))
                        .toList());
    }

    private float[] density(Structure outline) {
        float[] density = new float[grid.size()];
        for (int n = 0; n < outline.voxels().length; n++) {
            int voxel = outline.voxels()[n];
            double mixed = FAT_DENSITY;
            for (Tissue tissue : tissues) {
                mixed += occupancy(tissue.shape(), voxel) * (tissue.density() - mixed);
            }
            density[voxel] = (float) (mixed * outline.occupancy()[n]);
        }
        return density;
    }

    private Structure structure(String name, Shape shape, int[] candidates) {
        int[] voxels = IntStream.of(candidates)
                .filter(voxel -> occupancy(shape, voxel) >= LEAST_OCCUPANCY)
                .toArray();
        float[] occupancy = new float[voxels.length];
        for (int n = 0; n < voxels.length; n++) {
            occupancy[n] = (float) occupancy(shape, voxels[n]);
        }
        return new Structure(name, voxels, occupancy);
    }

    /** Takes the surface to be flat across the voxel. */
    private double occupancy(Shape shape, int voxel) {
        Vec3 centre = grid.centreMm(voxel);
        return Math.max(
                0,
                Math.min(
                        1,
                        0.5
                                - shape.distanceMm(centre.x(), centre.y(), centre.z())
                                        / grid.spacingMm().x()));
    }
}
