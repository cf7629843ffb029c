package org.beamwright.formats.image;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.beamwright.core.geometry.Vec3;

/** Writes images of a function of the position in the patient, by the formats' own descriptions and with none of the product's code. */
final class Images {
    /** The voxels that every order of axes stores: 40 x 24 x 8 of 2 x 2.5 x 3 mm. */
    private static final int[] SIZES = {40, 24, 8};

    private static final Vec3[] STEPS_MM = {new Vec3(2, 0, 0), new Vec3(0, 2.5, 0), new Vec3(0, 0, 3)};
    private static final Vec3 CENTRE_MM = new Vec3(4, -5, 6);
    private static final int[][] ORDERS = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};

    final int[] sizes = new int[3];
    final Vec3[] stepsMm = new Vec3[3];
    ByteOrder order = ByteOrder.LITTLE_ENDIAN;

    /** Takes one of the 48 orders and directions of the axes. */
    Images(int orientation) {
        for (int axis = 0; axis < 3; axis++) {
            sizes[axis] = SIZES[ORDERS[orientation / 8][axis]];
            stepsMm[axis] = STEPS_MM[ORDERS[orientation / 8][axis]].times(((orientation >> axis) & 1) == 0 ? 1 : -1);
        }
    }

    static double anatomy(Vec3 p) {
        return inTarget(p) ? 1500 : Math.abs(p.x() - 4) < 30 && Math.abs(p.y() + 5) < 20 ? 0 : -1000;
    }

    /** 14 x 15 x 9 mm, centred at (17, -12.5, 10.5). */
    static boolean inTarget(Vec3 p) {
        return p.x() > 10 && p.x() < 24 && p.y() > -20 && p.y() < -5 && p.z() > 6 && p.z() < 15;
    }

    /** 10 x 10 x 24 mm. */
    static boolean inCord(Vec3 p) {
        return Math.abs(p.x() + 11) < 5 && Math.abs(p.y() - 5) < 5;
    }

    static double target(Vec3 p) {
        return inTarget(p) ? 1 : 0;
    }

    static double labels(Vec3 p) {
        return inTarget(p) ? 1 : inCord(p) ? 7 : 0;
    }

    Vec3 atMm(int voxel) {
        int[] index = {voxel % sizes[0], voxel / sizes[0] % sizes[1], voxel / (sizes[0] * sizes[1])};
        return IntStream.range(0, 3)
                .mapToObj(axis -> stepsMm[axis].times(index[axis] - (sizes[axis] - 1) / 2.0))
                .reduce(CENTRE_MM, Vec3::plus);
    }

    /** Returns NIfTI-1 with an sform, 16-bit voxels that are scaled by a half, and the text as an extension. */
    byte[] nifti(ToDoubleFunction<Vec3> value, String extension) {
        byte[] text = extension.getBytes(StandardCharsets.UTF_8);
        int offset = 352 + (text.length + 23) / 16 * 16;
        ByteBuffer header = ByteBuffer.allocate(offset).order(order);
        header.putInt(0, 348)
                .putShort(40, (short) 3)
                .putShort(70, (short) 4)
                .putShort(72, (short) 16)
                .putFloat(108, (float) offset)
                .putFloat(112, 0.5f)
                .putShort(254, (short) 2)
                .put(344, "n+1".getBytes(StandardCharsets.US_ASCII))
                .put(348, (byte) 1)
                .putInt(352, offset - 352)
                .put(360, text);
        for (int column = 0; column < 4; column++) {
            Vec3 mm = column < 3 ? stepsMm[column] : atMm(0);
            header.putShort(42 + 2 * column, (short) (column < 3 ? sizes[column] : 1));
            header.putFloat(280 + 4 * column, (float) -mm.x())
                    .putFloat(296 + 4 * column, (float) -mm.y())
                    .putFloat(312 + 4 * column, (float) mm.z());
        }
        return joined(header.array(), shorts(List.of(p -> 2 * value.applyAsDouble(p))));
    }

    /** Returns raw NRRD in RAS, with more lines of header and a first axis of layers if there are several. */
    byte[] nrrd(String lines, List<ToDoubleFunction<Vec3>> layers) {
        Function<Vec3, String> text = v -> "(" + -v.x() + ", " + -v.y() + "," + v.z() + ")";
        boolean layered = layers.size() > 1;
        String header = "NRRD0005\n# A comment\ntype: short\ndimension: " + (layered ? 4 : 3)
                + "\nspace: right-anterior-superior\nsizes: " + (layered ? layers.size() + " " : "")
                + sizes[0] + " " + sizes[1] + " " + sizes[2] + "\nspace directions: " + (layered ? "none " : "")
                + Arrays.stream(stepsMm).map(text).collect(Collectors.joining(" "))
                + "\nendian: " + (order.equals(ByteOrder.BIG_ENDIAN) ? "big" : "little")
                + "\nencoding: raw\nspace origin: " + text.apply(atMm(0)) + "\n" + lines + "\n";
        return joined(header.getBytes(StandardCharsets.UTF_8), shorts(layers));
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    static byte[] replaced(byte[] bytes, String from, String to) {
        return new String(bytes, StandardCharsets.ISO_8859_1)
                .replaceFirst(from, to)
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    static byte[] joined(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }

    private byte[] shorts(List<ToDoubleFunction<Vec3>> layers) {
        ByteBuffer data = ByteBuffer.allocate(2 * layers.size() * sizes[0] * sizes[1] * sizes[2])
                .order(order);
        for (int voxel = 0; data.hasRemaining(); voxel++) {
            for (ToDoubleFunction<Vec3> layer : layers) {
                data.putShort((short) Math.round(layer.applyAsDouble(atMm(voxel))));
            }
        }
        return data.array();
    }
}
