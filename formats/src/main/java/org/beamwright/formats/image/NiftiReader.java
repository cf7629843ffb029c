package org.beamwright.formats.image;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.text.Decimals;

/** Reads the header of a NIfTI-1 or NIfTI-2 file, in either byte order. Its coordinates point right, anterior and superior. */
final class NiftiReader {
    static final int VERSION_1_BYTES = 348;
    private static final int VERSION_2_BYTES = 540;

    /** TotalSegmentator lists a label map's names in an extension, as a table of Connectome Workbench. */
    private static final Pattern LABEL =
            Pattern.compile("<Label\\s[^>]{0,200}?Key=\"(\\d{1,9})\"[^>]{0,200}>(?:<!\\[CDATA\\[)?([^<\\]]{1,200})");

    private final ImageFile file;
    private final ByteBuffer bytes;
    private final boolean wide;

    private NiftiReader(ImageFile file, ByteBuffer bytes) {
        this.file = file;
        this.bytes = bytes;
        wide = bytes.limit() == VERSION_2_BYTES;
    }

    /** Leaves the stream at the first voxel. */
    static Header header(ImageFile file, InputStream in, Consumer<String> warnings) throws IOException {
        byte[] start = Arrays.copyOf(in.readNBytes(4), 4);
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            int size = ByteBuffer.wrap(start).order(order).getInt();
            if (size == VERSION_1_BYTES || size == VERSION_2_BYTES) {
                byte[] header = Arrays.copyOf(start, size);
                if (in.readNBytes(header, 4, size - 4) < size - 4) {
                    throw new EOFException();
                }
                return new NiftiReader(file, ByteBuffer.wrap(header).order(order)).header(in, warnings);
            }
        }
        throw file.damage("it is neither NIfTI nor NRRD, despite its name");
    }

    private Header header(InputStream in, Consumer<String> warnings) throws IOException {
        if (!StandardCharsets.ISO_8859_1
                .decode(bytes.slice(wide ? 4 : 344, 3))
                .toString()
                .equals(wide ? "n+2" : "n+1")) {
            throw file.refusal("it is not a NIfTI image in one file; convert it to .nii.gz");
        }
        long rank = dimension(0);
        long[] sizes = IntStream.rangeClosed(1, 7)
                .mapToLong(axis -> axis <= rank ? dimension(axis) : 1)
                .toArray();
        if (rank < 1 || rank > 7 || Arrays.stream(sizes).anyMatch(size -> size < 1 || size > Integer.MAX_VALUE)) {
            throw file.damage("its dimensions are impossible");
        }
        int code = bytes.getShort(wide ? 12 : 70);
        VoxelType type = VoxelType.ofNifti(code)
                .orElseThrow(() -> file.refusal(
                        "its voxels (NIfTI type " + code + ") are not plain numbers; save them as integers or floats"));
        double offset = wide ? (double) bytes.getLong(168) : bytes.getFloat(108);
        if (!(offset >= bytes.limit() && offset <= ImageFile.MAX_HEADER_BYTES)) {
            throw file.damage("its voxels do not start between its header and the limit of "
                    + (ImageFile.MAX_HEADER_BYTES >> 20) + " MiB");
        }
        String extensions = new String(in.readNBytes((int) offset - bytes.limit()), StandardCharsets.UTF_8);
        double slope = real(112, 176, 0);
        double intercept = real(112, 176, 1);
        boolean scaled = slope != 0 && Double.isFinite(slope);
        return new Header(
                placement(
                        Arrays.stream(sizes, 0, 3).mapToObj(size -> (int) size).toList(), warnings),
                (int) Arrays.stream(sizes, 3, 7).asDoubleStream().reduce(1, (a, b) -> a * b),
                false,
                type,
                bytes.order(),
                scaled ? slope : 1,
                scaled && Double.isFinite(intercept) ? intercept : 0,
                LABEL.matcher(extensions)
                        .results()
                        .map(found -> Label.of(found.group(2).strip(), Long.parseLong(found.group(1))))
                        .toList());
    }

    private Placement placement(List<Integer> sizes, Consumer<String> warnings) {
        boolean hasQuaternion = (wide ? bytes.getInt(344) : bytes.getShort(252)) > 0;
        boolean hasMatrix = (wide ? bytes.getInt(348) : bytes.getShort(254)) > 0;
        if (!hasQuaternion && !hasMatrix) {
            throw file.refusal(
                    "this NIfTI file states no position in the patient (its qform and sform codes are 0), so left cannot be told from right; export it with its orientation");
        }
        Placement chosen = hasMatrix ? byMatrix(sizes) : byQuaternion(sizes);
        if (hasMatrix && hasQuaternion) {
            Placement other = byQuaternion(sizes);
            if (chosen.signedVoxelMm3() * other.signedVoxelMm3() < 0) {
                throw file.refusal(
                        "its qform and sform are mirror images, so left cannot be told from right; export it with one orientation");
            }
            if (chosen.distanceMm(other) > 1) {
                warnings.accept("The qform and the sform of " + file.name() + " differ by "
                        + Decimals.fixed(chosen.distanceMm(other), 1)
                        + " mm, and the sform was used; check where it lies");
            }
        }
        return chosen;
    }

    private Placement byMatrix(List<Integer> sizes) {
        List<Vec3> columns = IntStream.range(0, 4)
                .mapToObj(column -> inPatientMm(
                        new Vec3(real(280, 400, column), real(280, 400, 4 + column), real(280, 400, 8 + column))))
                .toList();
        return new Placement(sizes, columns.get(3), columns.subList(0, 3));
    }

    private Placement byQuaternion(List<Integer> sizes) {
        Vec3 written = new Vec3(real(256, 352, 0), real(256, 352, 1), real(256, 352, 2));
        // Near a half turn, the rounding of the three stored parts would become a visible angle in the fourth.
        boolean halfTurn = 1 - written.dot(written) < 1e-6;
        Vec3 axis = halfTurn ? written.times(1 / written.length()) : written;
        double scalar = halfTurn ? 0 : Math.sqrt(1 - written.dot(written));
        double handedness = real(76, 104, 0) < 0 ? -1 : 1;
        List<Vec3> stepsMm = Stream.of(
                        new Vec3(real(76, 104, 1), 0, 0),
                        new Vec3(0, real(76, 104, 2), 0),
                        new Vec3(0, 0, handedness * real(76, 104, 3)))
                .map(step -> step.plus(axis.cross(step).times(2 * scalar))
                        .plus(axis.cross(axis.cross(step)).times(2)))
                .map(this::inPatientMm)
                .toList();
        return new Placement(
                sizes, inPatientMm(new Vec3(real(256, 352, 3), real(256, 352, 4), real(256, 352, 5))), stepsMm);
    }

    private Vec3 inPatientMm(Vec3 written) {
        double unitMm = switch ((wide ? bytes.getInt(500) : bytes.get(123)) & 7) {
            case 1 -> 1000;
            case 3 -> 0.001;
            default -> 1;
        };
        return new Vec3(-written.x(), -written.y(), written.z()).times(unitMm);
    }

    private long dimension(int axis) {
        return wide ? bytes.getLong(16 + 8 * axis) : bytes.getShort(40 + 2 * axis);
    }

    /** Returns one of a run of real numbers, which starts at the first offset in NIfTI-1 and at the second in NIfTI-2. */
    private double real(int narrowOffset, int wideOffset, int index) {
        return wide ? bytes.getDouble(wideOffset + 8 * index) : bytes.getFloat(narrowOffset + 4 * index);
    }
}
