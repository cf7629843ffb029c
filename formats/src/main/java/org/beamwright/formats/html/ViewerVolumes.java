package org.beamwright.formats.html;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.patient.Structure;
import org.beamwright.formats.dicom.CtImage;

/** Packs volumes for viewer.js: a byte for each voxel, as the difference from the one before, deflated and in base 64. */
final class ViewerVolumes {
    /** Steps of 4 HU where soft tissue is told apart, and coarser ones in lung and bone. */
    private static final int[] LEVELS_HU = Stream.of(
                    IntStream.iterate(-1000, hu -> hu < -200, hu -> hu + 16),
                    IntStream.iterate(-200, hu -> hu < 300, hu -> hu + 4),
                    IntStream.iterate(300, hu -> hu < 1500, hu -> hu + 24),
                    IntStream.iterate(1500, hu -> hu <= 3075, hu -> hu + 63))
            .flatMapToInt(levels -> levels)
            .toArray();

    private static final double DOSE_STEP_GY = 0.01;

    private ViewerVolumes() {}

    static Map<String, Object> ct(CtImage ct) {
        int lowest = LEVELS_HU[0];
        byte[] nearest = new byte[LEVELS_HU[LEVELS_HU.length - 1] - lowest + 1];
        for (int n = 0, level = 0; n < nearest.length; n++) {
            if (level + 1 < LEVELS_HU.length && 2 * (n + lowest) > LEVELS_HU[level] + LEVELS_HU[level + 1]) {
                level++;
            }
            nearest[n] = (byte) level;
        }
        short[] hounsfield = ct.hounsfield();
        byte[] levels = new byte[hounsfield.length];
        for (int n = 0; n < levels.length; n++) {
            levels[n] = nearest[Math.max(0, Math.min(nearest.length - 1, hounsfield[n] - lowest))];
        }
        List<double[]> axes = axesMm(ct.pixels());
        return new TreeMap<>(Map.of(
                "axesMm",
                List.of(axes.get(0), axes.get(1), ct.zMm()),
                "levelsHu",
                LEVELS_HU,
                "levels",
                packed(levels)));
    }

    /** Packs a dose as the low and the high bytes of a count of steps. */
    static Map<String, Object> dose(Grid grid, float[] doseGy) {
        double mostGy = IntStream.range(0, doseGy.length)
                .mapToDouble(n -> doseGy[n])
                .max()
                .orElse(0);
        double stepGy = Math.max(DOSE_STEP_GY, mostGy / 0xFFFF);
        byte[] low = new byte[doseGy.length];
        byte[] high = new byte[doseGy.length];
        for (int n = 0; n < doseGy.length; n++) {
            long steps = Math.round(Math.max(0, doseGy[n]) / stepGy);
            low[n] = (byte) steps;
            high[n] = (byte) (steps >> 8);
        }
        return new TreeMap<>(
                Map.of("axesMm", axesMm(grid), "stepGy", stepGy, "low", packed(low), "high", packed(high)));
    }

    /** Packs a structure's occupancy, from 0 to 255, in a box that has an empty layer all round so that contours close. */
    static Map<String, Object> structure(Grid grid, Structure structure) {
        IntSummaryStatistics i = IntStream.of(structure.voxels()).map(grid::i).summaryStatistics();
        IntSummaryStatistics j = IntStream.of(structure.voxels()).map(grid::j).summaryStatistics();
        IntSummaryStatistics k = IntStream.of(structure.voxels()).map(grid::k).summaryStatistics();
        Grid box = new Grid(
                i.getMax() - i.getMin() + 3,
                j.getMax() - j.getMin() + 3,
                k.getMax() - k.getMin() + 3,
                grid.centreMm(grid.index(i.getMin(), j.getMin(), k.getMin())).minus(grid.spacingMm()),
                grid.spacingMm());
        byte[] occupancy = new byte[box.size()];
        for (int n = 0; n < structure.voxels().length; n++) {
            int voxel = structure.voxels()[n];
            occupancy[
                            box.index(
                                    grid.i(voxel) - i.getMin() + 1,
                                    grid.j(voxel) - j.getMin() + 1,
                                    grid.k(voxel) - k.getMin() + 1)] =
                    (byte) Math.round(255 * structure.occupancy()[n]);
        }
        return new TreeMap<>(Map.of("axesMm", axesMm(box), "occupancy", packed(occupancy)));
    }

    private static List<double[]> axesMm(Grid grid) {
        return IntStream.range(0, 3)
                .mapToObj(axis -> IntStream.range(0, Slice.count(grid, axis))
                        .mapToDouble(n -> Plane.along(axis, grid.originMm()) + n * Plane.along(axis, grid.spacingMm()))
                        .map(mm -> Math.rint(1000 * mm) / 1000)
                        .toArray())
                .toList();
    }

    /** Overwrites the bytes. */
    private static String packed(byte[] bytes) {
        for (int n = bytes.length - 1; n > 0; n--) {
            bytes[n] = (byte) (bytes[n] - bytes[n - 1]);
        }
        ByteArrayOutputStream deflated = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try (OutputStream out = new DeflaterOutputStream(deflated, deflater, 1 << 16)) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        return Base64.getEncoder().encodeToString(deflated.toByteArray());
    }
}
