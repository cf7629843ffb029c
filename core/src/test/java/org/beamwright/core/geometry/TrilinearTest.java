package org.beamwright.core.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TrilinearTest {
    private static final Grid GRID = new Grid(5, 4, 3, new Vec3(-4, 1, 10), new Vec3(2, 3, 0.5));

    private static double linearInEachAxis(Vec3 p) {
        return 7 + 2 * p.x() - p.y() * p.z() + 0.25 * p.x() * p.y() * p.z();
    }

    @Test
    void isExactForAFunctionThatIsLinearInEachAxisAndLevelOutside() {
        float[] values = new float[GRID.size()];
        for (int voxel = 0; voxel < values.length; voxel++) {
            values[voxel] = (float) linearInEachAxis(GRID.centreMm(voxel));
        }
        Trilinear field = new Trilinear(GRID, values);
        SplittableRandom random = new SplittableRandom(1);
        for (int n = 0; n < 1000; n++) {
            Vec3 p = new Vec3(random.nextDouble(-6, 6), random.nextDouble(-1, 12), random.nextDouble(9.5, 11.5));
            Vec3 nearestInside = new Vec3(
                    Math.max(-4, Math.min(4, p.x())),
                    Math.max(1, Math.min(10, p.y())),
                    Math.max(10, Math.min(11, p.z())));
            assertThat(field.atMm(p)).isCloseTo(linearInEachAxis(nearestInside), within(1e-10));
            assertThat(field.withinMm(p.x(), p.y(), p.z()))
                    .isEqualTo(Double.valueOf(GRID.voxelAt(p) < 0 ? Double.NaN : field.atMm(p)));
        }
    }

    @Test
    void aGridMayBeOneVoxelThick() {
        Trilinear row = new Trilinear(new Grid(2, 1, 1, new Vec3(0, 0, 0), new Vec3(1, 1, 1)), new float[] {2, 6});

        assertThat(row.atIndex(0.25, 0.4, -0.4)).isEqualTo(3);
    }
}
