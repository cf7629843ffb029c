package org.beamwright.formats.dicom;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.formats.anatomy.AreaMeans;
import org.beamwright.formats.anatomy.CtSlices;

/**
 * A part of a CT to look at, in the pixels that it came in.
 *
 * @param pixels the layout of one slice
 * @param zMm where each slice lies, ascending and not always evenly
 * @param hounsfield slice after slice, with x running fastest
 */
@Internal
public record CtImage(Grid pixels, double[] zMm, short[] hounsfield) {
    /** Beyond this, neighbouring pixels are merged, so that a report stays small enough to open. */
    private static final double MAX_VOXELS = 40e6;

    private static final int AIR_HU = -1000;

    /** Reads the part of a DICOM case's CT that a grid covers. */
    public static CtImage read(Path path, DicomOptions options, Grid within) {
        try (DicomSource source = new DicomSource(path)) {
            List<String> toldBefore = new ArrayList<>();
            List<Contents.Entry> slices =
                    new Inventory(source, toldBefore).choose(options).slices();
            return of(new CtSeries(slices, toldBefore), within);
        }
    }

    /** Reads the part of any CT that a grid covers. */
    public static CtImage of(CtSlices ct, Grid within) {
        double[] zMm = ct.planes().zMm();
        Box box = Box.of(within);
        int[] kept = IntStream.range(0, zMm.length)
                .filter(n -> ct.planes().highMm(n) > box.lowMm().z()
                        && ct.planes().lowMm(n) < box.highMm().z())
                .toArray();
        Grid pixels = cropped(ct.pixels(0), box, kept.length);
        short[] hounsfield = new short[pixels.size() * kept.length];
        ct.forEachSlice(n -> AreaMeans.of(aboveAir(ct.hounsfield(n)), ct.pixels(n), pixels), (layer, n) -> {
            int k = Arrays.binarySearch(kept, n);
            for (int cell = 0; k >= 0 && cell < layer.length; cell++) {
                hounsfield[k * layer.length + cell] = rounded(layer[cell] + AIR_HU);
            }
        });
        return new CtImage(pixels, IntStream.of(kept).mapToDouble(n -> zMm[n]).toArray(), hounsfield);
    }

    /** What lies beyond an image counts as 0, which the offset turns into air. */
    private static float[] aboveAir(float[] hounsfield) {
        for (int n = 0; n < hounsfield.length; n++) {
            hounsfield[n] = Float.isNaN(hounsfield[n]) ? 0 : hounsfield[n] - AIR_HU;
        }
        return hounsfield;
    }

    /** Turns the part of a case's densities that a grid covers back into CT numbers. */
    public static CtImage of(PatientCase patient, DensityTable table, Grid within) {
        Grid grid = patient.grid();
        Box box = Box.of(within);
        int[] kept = IntStream.range(0, grid.nz())
                .filter(k -> Math.abs(2 * layerMm(grid, k)
                                - box.lowMm().z()
                                - box.highMm().z())
                        < box.highMm().z() - box.lowMm().z() + grid.spacingMm().z() / 2)
                .toArray();
        Grid pixels = cropped(grid, box, kept.length);
        int area = grid.nx() * grid.ny();
        short[] hounsfield = new short[pixels.size() * kept.length];
        for (int k = 0; k < kept.length; k++) {
            float[] layer = AreaMeans.of(
                    Arrays.copyOfRange(patient.density(), kept[k] * area, (kept[k] + 1) * area), grid, pixels);
            for (int cell = 0; cell < layer.length; cell++) {
                hounsfield[k * layer.length + cell] = rounded(table.hounsfield(layer[cell]));
            }
        }
        return new CtImage(
                pixels, IntStream.of(kept).mapToDouble(k -> layerMm(grid, k)).toArray(), hounsfield);
    }

    private static double layerMm(Grid grid, int k) {
        return grid.originMm().z() + k * grid.spacingMm().z();
    }

    /** Returns the image's own pixels that cover the box in x and y. */
    private static Grid cropped(Grid image, Box box, int slices) {
        Vec3 stepMm = image.spacingMm();
        Vec3 cornerMm = Box.of(image).lowMm();
        Vec3 fromMm = box.lowMm().minus(cornerMm);
        Vec3 toMm = box.highMm().minus(cornerMm);
        long i = Math.round(fromMm.x() / stepMm.x());
        long j = Math.round(fromMm.y() / stepMm.y());
        double nx = Math.max(1, Math.rint(toMm.x() / stepMm.x()) - i);
        double ny = Math.max(1, Math.rint(toMm.y() / stepMm.y()) - j);
        double merged = Math.max(1, Math.ceil(Math.sqrt(nx * ny * slices / MAX_VOXELS)));
        return new Grid(
                (int) Math.ceil(nx / merged),
                (int) Math.ceil(ny / merged),
                1,
                new Vec3(cornerMm.x() + (i + merged / 2) * stepMm.x(), cornerMm.y() + (j + merged / 2) * stepMm.y(), 0),
                new Vec3(merged * stepMm.x(), merged * stepMm.y(), 1));
    }

    private static short rounded(double hu) {
        return (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.round(hu)));
    }
}
