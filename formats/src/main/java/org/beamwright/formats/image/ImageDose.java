package org.beamwright.formats.image;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import org.beamwright.core.Internal;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.dicom.codec.Limits;

/** A dose in Gy as a NIfTI or NRRD image. */
@Internal
public final class ImageDose {
    public static final String NIFTI_FILE = "dose.nii.gz";
    public static final String NRRD_FILE = "dose.nrrd";

    /** Interpolation and learnt models undershoot a little; a CT goes far lower. */
    private static final double LOWEST_SHARE = -0.1;

    private ImageDose() {}

    /** The format and the voxels of a case's CT. */
    public record Form(boolean isNrrd, Placement placement) {
        public String format() {
            return isNrrd ? "NRRD" : "NIfTI";
        }
    }

    public static DoseGrid read(Path path, Consumer<String> warnings) {
        Volume volume = new ImageFile(path).read(warnings).requireOneLayer("a dose");
        Grid grid = volume.grid();
        if (4.0 * Math.max(grid.size(), volume.voxels()) > Limits.heldBytes()) {
            throw volume.file().refusal("its dose takes " + Limits.beyondHeldBytes());
        }
        boolean oblique = volume.header().placement().obliqueDeg() > 0;
        float[] ownGy = new float[volume.voxels()];
        float leastGy = 0;
        float mostGy = 0;
        for (int voxel = 0; voxel < ownGy.length; voxel++) {
            float gy = (float) volume.value(voxel, 0);
            leastGy = Math.min(leastGy, gy);
            mostGy = Math.max(mostGy, gy);
            ownGy[voxel] = Math.max(0, gy);
        }
        if (!Float.isFinite(mostGy) || !(leastGy >= LOWEST_SHARE * mostGy)) {
            throw volume.file()
                    .refusal(
                            "it is not a dose in Gy: some of its values are negative or no number; name the dose's file");
        }
        List<Integer> sizes = volume.header().placement().sizes();
        DoseGrid inFile =
                new DoseGrid(new Grid(sizes.get(0), sizes.get(1), sizes.get(2), Vec3.ZERO, new Vec3(1, 1, 1)), ownGy);
        // Only an oblique dose is read from the first array, so any other can have its room.
        float[] doseGy = oblique ? new float[grid.size()] : ownGy;
        for (int k = 0, voxel = 0; k < grid.nz(); k++) {
            for (double nearestGy : volume.slice(grid, k, 0)) {
                doseGy[voxel] =
                        (float) (oblique ? inFile.atGy(volume.inVoxels(grid.centreMm(voxel))) : Math.max(0, nearestGy));
                voxel++;
            }
        }
        return new DoseGrid(grid, doseGy);
    }

    /** Writes the dose into a folder, in the CT's format and on its voxels, so that the two arrays match element by element. */
    public static void write(DoseGrid dose, Form form, Path folder) {
        Path file = folder.resolve(form.isNrrd ? NRRD_FILE : NIFTI_FILE);
        Placement placement = form.placement;
        try (OutputStream raw = new BufferedOutputStream(Files.newOutputStream(file))) {
            raw.write(form.isNrrd ? nrrdHeader(placement) : new byte[0]);
            try (OutputStream out = new GZIPOutputStream(raw, 1 << 16)) {
                out.write(form.isNrrd ? new byte[0] : niftiHeader(placement));
                ByteBuffer row =
                        ByteBuffer.allocate(4 * placement.sizes().get(0)).order(ByteOrder.LITTLE_ENDIAN);
                for (int k = 0; k < placement.sizes().get(2); k++) {
                    for (int j = 0; j < placement.sizes().get(1); j++) {
                        for (int i = 0; i < placement.sizes().get(0); i++) {
                            row.putFloat(4 * i, (float) dose.atGy(placement.atMm(i, j, k)));
                        }
                        out.write(row.array());
                    }
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + file + ": " + e.getMessage(), e);
        }
    }

    private static byte[] nrrdHeader(Placement placement) {
        Function<Vec3, String> text = v -> "(" + v.x() + "," + v.y() + "," + v.z() + ")";
        return String.join(
                        "\n",
                        "NRRD0004",
                        "# Beamwright research dose in Gy for the whole course; not for treatment",
                        "type: float",
                        "dimension: 3",
                        "space: left-posterior-superior",
                        "sizes: "
                                + placement.sizes().stream()
                                        .map(String::valueOf)
                                        .collect(Collectors.joining(" ")),
                        "space directions: "
                                + placement.stepsMm().stream().map(text).collect(Collectors.joining(" ")),
                        "kinds: domain domain domain",
                        "endian: little",
                        "encoding: gzip",
                        "space origin: " + text.apply(placement.originMm()),
                        "\n")
                .getBytes(StandardCharsets.US_ASCII);
    }

    /** A NIfTI-1 header with an sform in the scanner's coordinates, in mm. */
    private static byte[] niftiHeader(Placement placement) {
        ByteBuffer header = ByteBuffer.allocate(NiftiReader.VERSION_1_BYTES + 4).order(ByteOrder.LITTLE_ENDIAN);
        header.putInt(0, NiftiReader.VERSION_1_BYTES)
                .putShort(40, (short) 3)
                .putShort(70, (short) VoxelType.FLOAT32.niftiCode)
                .putShort(72, (short) Float.SIZE)
                .putFloat(76, 1)
                .putFloat(108, (float) header.limit())
                .putFloat(112, 1)
                .put(123, (byte) 2)
                .put(148, "Research dose in Gy, whole course; not for treatment".getBytes(StandardCharsets.US_ASCII))
                .putShort(254, (short) 1)
                .put(344, "n+1".getBytes(StandardCharsets.US_ASCII));
        for (int axis = 0; axis < 7; axis++) {
            header.putShort(
                            42 + 2 * axis,
                            axis < 3 ? placement.sizes().get(axis).shortValue() : 1)
                    .putFloat(
                            80 + 4 * axis,
                            axis < 3 ? (float) placement.stepsMm().get(axis).length() : 1);
        }
        for (int column = 0; column < 4; column++) {
            Vec3 mm = column < 3 ? placement.stepsMm().get(column) : placement.originMm();
            header.putFloat(280 + 4 * column, (float) -mm.x())
                    .putFloat(296 + 4 * column, (float) -mm.y())
                    .putFloat(312 + 4 * column, (float) mm.z());
        }
        return header.array();
    }
}
