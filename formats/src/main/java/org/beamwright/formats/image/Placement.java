package org.beamwright.formats.image;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/**
 * Where an image's voxels lie in the patient, in DICOM's coordinates and the file's own order of axes.
 *
 * @param sizes the voxels along the file's three axes, of which the first runs fastest
 * @param originMm the centre of the first voxel
 * @param stepsMm from one voxel to the next along each of the file's axes
 */
@Internal
public record Placement(List<Integer> sizes, Vec3 originMm, List<Vec3> stepsMm) {
    /** As for DICOM's cosines, 0.06 degrees is rounding. */
    private static final double COSINE_TOLERANCE = 1e-3;

    private static final List<Vec3> AXES = List.of(new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1));

    /** Returns whether a patient could have it. */
    boolean isPossible() {
        double squareMm3 = stepsMm.stream().mapToDouble(Vec3::length).reduce(1, (a, b) -> a * b);
        return originMm.length() < 100_000
                && Math.abs(signedVoxelMm3()) > 0.5 * squareMm3
                && IntStream.range(0, 3)
                        .allMatch(axis -> sizes.get(axis) <= Short.MAX_VALUE
                                && stepsMm.get(axis).length() >= 0.01
                                && stepsMm.get(axis).length() <= 50
                                && sizes.get(axis) * stepsMm.get(axis).length() <= 3000);
    }

    double signedVoxelMm3() {
        return stepsMm.get(0).cross(stepsMm.get(1)).dot(stepsMm.get(2));
    }

    Vec3 atMm(double i, double j, double k) {
        return originMm.plus(stepsMm.get(0).times(i))
                .plus(stepsMm.get(1).times(j))
                .plus(stepsMm.get(2).times(k));
    }

    /** Returns the steps along the file's axes that make up a displacement. */
    Vec3 inVoxels(Vec3 offsetMm) {
        return new Vec3(
                        offsetMm.dot(stepsMm.get(1).cross(stepsMm.get(2))),
                        offsetMm.dot(stepsMm.get(2).cross(stepsMm.get(0))),
                        offsetMm.dot(stepsMm.get(0).cross(stepsMm.get(1))))
                .times(1 / signedVoxelMm3());
    }

    /** Returns the greatest angle between one of the file's axes and the nearest of the patient's; 0 if it is only rounding. */
    double obliqueDeg() {
        double sine = stepsMm.stream()
                .mapToDouble(step -> step.cross(nearestAxis(step)).length() / step.length())
                .max()
                .orElseThrow();
        return sine <= COSINE_TOLERANCE ? 0 : Math.toDegrees(Math.asin(sine));
    }

    /** Returns the same voxels with the rounding taken out of their directions, if that is all that turns them. */
    Placement straightened() {
        if (obliqueDeg() > 0) {
            return this;
        }
        Placement turned = new Placement(
                sizes,
                Vec3.ZERO,
                stepsMm.stream()
                        .map(step -> nearestAxis(step).times(Math.copySign(step.length(), step.dot(nearestAxis(step)))))
                        .toList());
        return new Placement(sizes, centreMm().minus(turned.centreMm()), turned.stepsMm);
    }

    /** Returns the image's own voxels along the patient's axes, or for an oblique image like ones that cover it. */
    Grid grid() {
        Box box = box(new int[3], sizes.stream().mapToInt(size -> size - 1).toArray());
        double[] spacingMm = AXES.stream()
                .mapToDouble(axis -> stepsMm.stream()
                        .max(Comparator.comparingDouble(step -> Math.abs(step.dot(axis)) / step.length()))
                        .orElseThrow()
                        .length())
                .toArray();
        int[] counts = IntStream.range(0, 3)
                .map(axis -> 1 + (int) Math.ceil(box.sideMm(AXES.get(axis)) / spacingMm[axis] - 0.01))
                .toArray();
        return new Grid(
                counts[0], counts[1], counts[2], box.lowMm(), new Vec3(spacingMm[0], spacingMm[1], spacingMm[2]));
    }

    /** Returns the box around the centres of a block of voxels. */
    Box box(int[] first, int[] last) {
        return Box.around(IntStream.range(0, 8)
                .mapToObj(corner -> atMm(
                        (corner & 1) == 0 ? first[0] : last[0],
                        (corner & 2) == 0 ? first[1] : last[1],
                        (corner & 4) == 0 ? first[2] : last[2]))
                .toList());
    }

    /** Returns how far apart the two put a corner voxel at most. They must have the same sizes. */
    double distanceMm(Placement other) {
        return IntStream.range(0, 8)
                .mapToDouble(corner -> {
                    int i = (corner & 1) * (sizes.get(0) - 1);
                    int j = ((corner >> 1) & 1) * (sizes.get(1) - 1);
                    int k = (corner >> 2) * (sizes.get(2) - 1);
                    return atMm(i, j, k).minus(other.atMm(i, j, k)).length();
                })
                .max()
                .orElseThrow();
    }

    private Vec3 centreMm() {
        return atMm((sizes.get(0) - 1) / 2.0, (sizes.get(1) - 1) / 2.0, (sizes.get(2) - 1) / 2.0);
    }

    private static Vec3 nearestAxis(Vec3 step) {
        return AXES.stream()
                .max(Comparator.comparingDouble(axis -> Math.abs(axis.dot(step))))
                .orElseThrow();
    }
}
