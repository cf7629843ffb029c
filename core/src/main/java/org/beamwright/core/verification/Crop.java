package org.beamwright.core.verification;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.patient.PatientCase;

/** The smallest box of a patient's grid that holds all mass and every structure. */
final class Crop {
    private final Grid whole;
    private final Grid box;
    private final int first;

    Crop(PatientCase patient) {
        whole = patient.grid();
        int[] voxels = IntStream.concat(
                        IntStream.range(0, whole.size()).filter(voxel -> patient.density()[voxel] > 0),
                        patient.structures().stream().flatMapToInt(structure -> Arrays.stream(structure.voxels())))
                .toArray();
        var i = Arrays.stream(voxels).map(whole::i).summaryStatistics();
        var j = Arrays.stream(voxels).map(whole::j).summaryStatistics();
        var k = Arrays.stream(voxels).map(whole::k).summaryStatistics();
        first = whole.index(i.getMin(), j.getMin(), k.getMin());
        box = new Grid(
                i.getMax() - i.getMin() + 1,
                j.getMax() - j.getMin() + 1,
                k.getMax() - k.getMin() + 1,
                whole.centreMm(first),
                whole.spacingMm());
    }

    Grid box() {
        return box;
    }

    float[] cut(float[] volume) {
        float[] inside = new float[box.size()];
        for (int voxel = 0; voxel < inside.length; voxel++) {
            inside[voxel] = volume[inWhole(voxel)];
        }
        return inside;
    }

    float[] paste(IntToDoubleFunction inside, float around) {
        float[] volume = new float[whole.size()];
        Arrays.fill(volume, around);
        for (int voxel = 0; voxel < box.size(); voxel++) {
            volume[inWhole(voxel)] = (float) inside.applyAsDouble(voxel);
        }
        return volume;
    }

    private int inWhole(int voxel) {
        return first + whole.index(box.i(voxel), box.j(voxel), box.k(voxel));
    }
}
