package org.beamwright.core.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class DistanceTransformTest {
    @Test
    void matchesEnumerationOnAnisotropicVoxels() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 40; trial++) {
            Vec3 spacingMm = new Vec3(random.nextDouble(0.5, 5), random.nextDouble(0.5, 5), random.nextDouble(0.5, 5));
            Grid grid =
                    new Grid(random.nextInt(1, 10), random.nextInt(1, 10), random.nextInt(1, 10), Vec3.ZERO, spacingMm);
            Set<Integer> sources =
                    random.ints(random.nextInt(1, 12), 0, grid.size()).boxed().collect(Collectors.toSet());
            float[] distancesMm = DistanceTransform.distancesMm(grid, sources::contains);
            for (int voxel = 0; voxel < grid.size(); voxel++) {
                Vec3 centreMm = grid.centreMm(voxel);
                double nearestMm = sources.stream()
                        .mapToDouble(s -> grid.centreMm(s).minus(centreMm).length())
                        .min()
                        .orElseThrow();
                assertThat((double) distancesMm[voxel]).isCloseTo(nearestMm, within(1e-4));
            }
        }
    }

    @Test
    void isInfiniteWithNoSource() {
        Grid grid = new Grid(2, 3, 2, Vec3.ZERO, new Vec3(1, 1, 1));
        assertThat(DistanceTransform.distancesMm(grid, voxel -> false)).containsOnly(Float.POSITIVE_INFINITY);
    }
}
