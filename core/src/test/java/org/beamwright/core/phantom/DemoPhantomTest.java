package org.beamwright.core.phantom;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.junit.jupiter.api.Test;

class DemoPhantomTest {
    private static final PatientCase PHANTOM = DemoPhantom.headAndNeck();

    @Test
    void theBoostLiesWithinTheElectiveTarget() {
        int[] elective = structure("PTV50").voxels();
        assertThat(IntStream.of(structure("PTV70").voxels()).filter(voxel -> Arrays.binarySearch(elective, voxel) < 0))
                .isEmpty();
    }

    @Test
    void targetsKeepClearOfTheSkinAndTheCord() {
        int[] outside = IntStream.range(0, PHANTOM.grid().size())
                .filter(voxel -> PHANTOM.density()[voxel] == 0)
                .toArray();
        assertThat(distanceMm(
                        structure("PTV50").voxels(), structure("SpinalCord").voxels()))
                .isGreaterThanOrEqualTo(8);
        assertThat(distanceMm(structure("PTV50").voxels(), nextToTissue(outside)))
                .isGreaterThanOrEqualTo(5 + 4);
    }

    @Test
    void glandsAreOnTheirOwnSidesAndThereIsAirAndBone() {
        assertThat(structure("Parotid_L").centroidMm(PHANTOM.grid()).x()).isGreaterThan(40);
        assertThat(structure("Submandibular_R").centroidMm(PHANTOM.grid()).x()).isLessThan(-20);
        assertThat(PHANTOM.density()[PHANTOM.grid().voxelAt(new Vec3(0, -12, 0))])
                .isBetween(0.001f, 0.01f);
        assertThat(PHANTOM.density()[PHANTOM.grid().voxelAt(new Vec3(0, -77, -12))])
                .isGreaterThan(1.5f);
    }

    private static int[] nextToTissue(int[] voxels) {
        int row = PHANTOM.grid().nx();
        return IntStream.of(voxels)
                .filter(voxel -> IntStream.of(voxel - 1, voxel + 1, voxel - row, voxel + row)
                        .anyMatch(other -> other >= 0 && other < PHANTOM.grid().size() && PHANTOM.density()[other] > 0))
                .toArray();
    }

    private static double distanceMm(int[] some, int[] others) {
        List<Vec3> points =
                IntStream.of(others).mapToObj(PHANTOM.grid()::centreMm).toList();
        double squared = Double.POSITIVE_INFINITY;
        for (int voxel : some) {
            Vec3 centre = PHANTOM.grid().centreMm(voxel);
            for (Vec3 point : points) {
                squared = Math.min(squared, point.minus(centre).dot(point.minus(centre)));
            }
        }
        return Math.sqrt(squared);
    }

    private static Structure structure(String name) {
        return PHANTOM.structure(name).orElseThrow();
    }
}
