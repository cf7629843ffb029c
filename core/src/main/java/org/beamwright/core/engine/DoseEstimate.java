package org.beamwright.core.engine;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;

/**
 * A dose on a patient's grid, and what is known of its noise.
 *
 * @param partsGy independent estimates of equal weight, whose mean is the dose; none where the engine has no noise
 * @param histories how many particles were followed
 */
@Internal
public record DoseEstimate(float[] doseGy, List<float[]> partsGy, long histories) {
    public static DoseEstimate withoutNoise(float[] doseGy) {
        return new DoseEstimate(doseGy, List.of(), 0);
    }

    /** Returns a voxel's standard error. */
    public double errorGy(int voxel) {
        double squares = 0;
        for (float[] partGy : partsGy) {
            squares += (partGy[voxel] - doseGy[voxel]) * (partGy[voxel] - doseGy[voxel]);
        }
        return partsGy.isEmpty() ? 0 : Math.sqrt(squares / (partsGy.size() * (partsGy.size() - 1)));
    }

    public double meanGy(int[] voxels) {
        return Arrays.stream(voxels)
                .mapToDouble(voxel -> doseGy[voxel])
                .average()
                .orElseThrow();
    }

    /** Returns the root mean square of the voxels' standard errors. */
    public double rmsErrorGy(int[] voxels) {
        return Math.sqrt(Arrays.stream(voxels)
                .mapToDouble(this::errorGy)
                .map(gy -> gy * gy)
                .average()
                .orElseThrow());
    }

    /** Adds up the doses of a course's phases, which are by one engine. */
    public static DoseEstimate total(List<DoseEstimate> phases) {
        return new DoseEstimate(
                sum(dosesGy(phases)),
                IntStream.range(0, phases.get(0).partsGy.size())
                        .mapToObj(part -> sum(phases.stream()
                                .map(phase -> phase.partsGy.get(part))
                                .toList()))
                        .toList(),
                phases.stream().mapToLong(DoseEstimate::histories).sum());
    }

    public static List<float[]> dosesGy(List<DoseEstimate> estimates) {
        return estimates.stream().map(DoseEstimate::doseGy).toList();
    }

    /** Adds doses voxel by voxel, in their order. */
    public static float[] sum(List<float[]> dosesGy) {
        if (dosesGy.size() == 1) {
            return dosesGy.get(0);
        }
        float[] totalGy = new float[dosesGy.get(0).length];
        for (float[] doseGy : dosesGy) {
            for (int voxel = 0; voxel < totalGy.length; voxel++) {
                totalGy[voxel] += doseGy[voxel];
            }
        }
        return totalGy;
    }
}
