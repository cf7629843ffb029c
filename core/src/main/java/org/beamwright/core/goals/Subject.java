package org.beamwright.core.goals;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.beamwright.core.patient.Air;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.sampling.Anatomy;
import org.beamwright.core.sampling.Region;
import org.beamwright.core.sampling.VoxelSample;

/**
 * The voxels that a goal is about.
 *
 * @param structure the place in the protocol of the structure that they are, or belong to
 * @param rows the sample's rows for them
 * @param whole whether they are all of that structure
 */
record Subject(int structure, Structure voxels, Region rows, boolean whole) {
    /** Dose this close to a hotter target is that target's fall-off. */
    private static final double NEAR_HOTTER_MM = 15;

    static Subject of(int structure, VoxelSample sample) {
        return new Subject(structure, sample.anatomy().structure(structure), sample.whole(structure), true);
    }

    /** Returns the tissue that borders the air in a target, if there is any. */
    static Optional<Subject> cavityWall(int target, VoxelSample sample) {
        Anatomy anatomy = sample.anatomy();
        double prescriptionGy = anatomy.goals().get(target).prescriptionGy();
        List<float[]> toHotterMm = Arrays.stream(anatomy.targets())
                .filter(other -> anatomy.goals().get(other).prescriptionGy() > prescriptionGy)
                .mapToObj(anatomy::distancesMm)
                .toList();
        Structure wall = Structure.ofMask(
                anatomy.structure(target).name(),
                Arrays.stream(Air.wall(anatomy.structure(target), anatomy.patient())
                                .voxels())
                        .filter(voxel ->
                                toHotterMm.stream().allMatch(distancesMm -> distancesMm[voxel] > NEAR_HOTTER_MM))
                        .toArray());
        return Optional.of(new Subject(target, wall, sample.standingFor(wall), false))
                .filter(subject -> subject.rows.size() > 0);
    }

    double volumeCc(VoxelSample sample) {
        return voxels.volumeCc(sample.anatomy().patient().grid());
    }
}
