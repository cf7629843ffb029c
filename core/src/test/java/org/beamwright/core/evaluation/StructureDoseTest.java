package org.beamwright.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Outline;
import org.beamwright.core.patient.Structure;
import org.junit.jupiter.api.Test;

/** A ball in doses whose figures have closed forms. */
class StructureDoseTest {
    private static final Grid GRID = new Grid(41, 41, 41, new Vec3(-40, -40, -40), new Vec3(2, 2, 2));

    private record Ball(Vec3 centreMm, double radiusMm) implements Outline {
        @Override
        public String name() {
            return "ball";
        }

        @Override
        public Vec3 lowMm() {
            return centreMm.minus(new Vec3(1, 1, 1).times(radiusMm));
        }

        @Override
        public Vec3 highMm() {
            return centreMm.plus(new Vec3(1, 1, 1).times(radiusMm));
        }

        @Override
        public Structure on(Grid grid) {
            IntToDoubleFunction share = voxel -> Math.min(
                    1,
                    0.5
                            + (radiusMm - grid.centreMm(voxel).minus(centreMm).length())
                                    / grid.spacingMm().x());
            int[] voxels = IntStream.range(0, grid.size())
                    .filter(voxel -> share.applyAsDouble(voxel) > 0)
                    .toArray();
            float[] occupancy = new float[voxels.length];
            for (int n = 0; n < voxels.length; n++) {
                occupancy[n] = (float) share.applyAsDouble(voxels[n]);
            }
            return new Structure(name(), voxels, occupancy);
        }
    }

    private static DoseGrid dose(ToDoubleFunction<Vec3> atGy) {
        float[] doseGy = new float[GRID.size()];
        for (int voxel = 0; voxel < doseGy.length; voxel++) {
            doseGy[voxel] = (float) atGy.applyAsDouble(GRID.centreMm(voxel));
        }
        return new DoseGrid(GRID, doseGy);
    }

    @Test
    void aBallOfOneVoxelHasItsTrueHistogram() {
        StructureDose measured = StructureDose.of(new Ball(new Vec3(0.3, 0.7, 1), 1), dose(p -> 50 + p.z()))
                .orElseThrow();
        assertThat(measured.dvh().volumeCc()).isCloseTo(4 * Math.PI / 3000, withinPercentage(0.2));
        assertThat(measured.dvh().meanGy()).isCloseTo(51, within(1e-3));
        assertThat(measured.dvh().maxGy()).isCloseTo(52, within(0.02));
        // A cap of half the radius holds 5/32 of a ball.
        assertThat(measured.dvh().doseAtPercentGy(500.0 / 32)).isCloseTo(51.5, within(0.02));
        assertThat(measured.homogeneity().orElseThrow()).isCloseTo(2 * 0.8319 / 51, within(1e-3));
        assertThat(measured.outsidePercent()).isZero();
    }

    @Test
    void whatLiesBeyondTheDoseGetsNone() {
        StructureDose measured =
                StructureDose.of(new Ball(new Vec3(41, 0, 0), 5), dose(p -> 10)).orElseThrow();
        assertThat(measured.outsidePercent()).isCloseTo(50, within(1.0));
        assertThat(measured.dvh().meanGy()).isCloseTo(5, within(0.1));
    }

    @Test
    void conformityTellsAMissFromASpill() {
        DoseGrid dose = dose(p -> Math.max(0, 80 - p.length()));
        Conformity spill = Conformity.of(List.of(new Ball(Vec3.ZERO, 10)), dose, 60);
        assertThat(spill.rtog()).isCloseTo(8, withinPercentage(2));
        assertThat(spill.paddick()).isCloseTo(1 / 8.0, withinPercentage(2));
        // Equal balls a radius apart share 5/16 of their volume.
        Conformity miss = Conformity.of(List.of(new Ball(new Vec3(20, 0, 0), 20)), dose, 60);
        assertThat(miss.rtog()).isCloseTo(1, withinPercentage(2));
        assertThat(miss.paddick()).isCloseTo(25 / 256.0, withinPercentage(2));
        assertThat(Conformity.of(List.of(new Ball(Vec3.ZERO, 10)), dose, 90).paddick())
                .isZero();
    }
}
