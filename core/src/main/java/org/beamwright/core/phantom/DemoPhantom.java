package org.beamwright.core.phantom;

import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;

/** The patient that {@code demo} plans. */
public final class DemoPhantom {
    private static final double VOXEL_MM = 4;
    private static final Grid GRID =
            new Grid(79, 59, 76, new Vec3(-156, -124, -128), new Vec3(VOXEL_MM, VOXEL_MM, VOXEL_MM));
    private static final double LEAST_OCCUPANCY = 0.1;

    private DemoPhantom() {}

    /** Returns a head and neck with two nested targets, cord, brainstem, four salivary glands, mandible and an airway. */
    public static PatientCase headAndNeck() {
        Structure body = structure(
                "Body", HeadAndNeck.BODY, IntStream.range(0, GRID.size()).toArray());
        int[] inside = body.voxels();
        List<Structure> structures = List.of(
                structure("PTV70", HeadAndNeck.BOOST, inside),
                structure("PTV50", HeadAndNeck.ELECTIVE, inside),
                structure("SpinalCord", HeadAndNeck.CORD, inside),
                structure("Brainstem", HeadAndNeck.BRAINSTEM, inside),
                structure("Parotid_L", HeadAndNeck.LEFT_PAROTID, inside),
                structure("Parotid_R", HeadAndNeck.LEFT_PAROTID.mirrored(), inside),
                structure("Submandibular_L", HeadAndNeck.LEFT_SUBMANDIBULAR, inside),
                structure("Submandibular_R", HeadAndNeck.LEFT_SUBMANDIBULAR.mirrored(), inside),
                structure("Mandible", HeadAndNeck.MANDIBLE, inside),
                body);
        return new PatientCase(GRID, density(body), PatientPosition.HFS, structures);
    }

    private static float[] density(Structure body) {
        float[] density = new float[GRID.size()];
        for (int n = 0; n < body.voxels().length; n++) {
            int voxel = body.voxels()[n];
            double mixed = HeadAndNeck.FAT_DENSITY;
            for (HeadAndNeck.Tissue tissue : HeadAndNeck.TISSUES) {
                mixed += occupancy(tissue.shape(), voxel) * (tissue.density() - mixed);
            }
            density[voxel] = (float) (mixed * body.occupancy()[n]);
        }
        return density;
    }

    private static Structure structure(String name, Shape shape, int[] candidates) {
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
    private static double occupancy(Shape shape, int voxel) {
        Vec3 centre = GRID.centreMm(voxel);
        return Math.max(0, Math.min(1, 0.5 - shape.distanceMm(centre.x(), centre.y(), centre.z()) / VOXEL_MM));
    }
}
