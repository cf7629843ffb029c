package org.beamwright.core.patient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResamplerTest {
    private static final Grid GRID = new Grid(20, 18, 16, new Vec3(-7, 3, 11), new Vec3(3.9, 2.1, 2.5));

    private static PatientCase lump() {
        Random random = new Random(1);
        int[] voxels = IntStream.range(0, GRID.size())
                .filter(v -> GRID.i(v) > 4 && GRID.j(v) < 9 && GRID.k(v) / 4 == 2 && random.nextInt(3) > 0)
                .toArray();
        float[] density = new float[GRID.size()];
        Arrays.stream(voxels).forEach(voxel -> density[voxel] = 1 + random.nextFloat());
        return new PatientCase(GRID, density, PatientPosition.HFS, List.of(Structure.ofMask("lump", voxels)));
    }

    private static double grams(PatientCase patient) {
        return IntStream.range(0, patient.grid().size())
                        .mapToDouble(voxel -> patient.density()[voxel])
                        .sum()
                * patient.grid().voxelCc();
    }

    private static void assertSameLump(PatientCase moved, double toleranceMm) {
        Structure before = lump().structures().get(0);
        Structure after = moved.structures().get(0);
        assertThat(grams(moved)).isCloseTo(grams(lump()), withinPercentage(0.001));
        assertThat(after.volumeCc(moved.grid())).isCloseTo(before.volumeCc(GRID), withinPercentage(0.001));
        assertThat(after.centroidMm(moved.grid()).minus(before.centroidMm(GRID)).length())
                .isLessThan(toleranceMm);
        assertThat(after.voxels()).isSorted();
    }

    @Test
    void croppingMovesNothing() {
        PatientCase cropped = Resampler.cropped(lump());
        assertThat(List.of(
                        cropped.grid().nx(), cropped.grid().ny(), cropped.grid().nz()))
                .containsExactly(17, 11, 8);
        assertSameLump(cropped, 1e-9);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 2.5, 3, 7})
    void resamplingKeepsMassVolumeAndPlace(double voxelMm) {
        assertSameLump(Resampler.resampled(lump(), voxelMm), voxelMm / 5);
    }
}
