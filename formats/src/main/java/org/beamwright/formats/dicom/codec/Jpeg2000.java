package org.beamwright.formats.dicom.codec;

import com.github.jaiimageio.jpeg2000.impl.J2KImageReader;
import com.github.jaiimageio.jpeg2000.impl.J2KImageReaderSpi;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** Lossless JPEG 2000 frames, decoded by JAI Image I/O. */
final class Jpeg2000 {
    private static final int START = 0xFF4FFF51;
    private static final char CODING_STYLE = 0xFF52;
    private static final char START_OF_TILE = 0xFF90;
    private static final char END = 0xFFD9;
    private static final int SIZE_HEADER_BYTES = 45;
    private static final int CODING_STYLE_BYTES = 14;
    private static final int MOST_TILES = 1024;
    private static final int MOST_LAYERS = 64;
    private static final int MOST_LEVELS = 10;

    private Jpeg2000() {}

    /** Joins fragments into frames. */
    static List<byte[]> frames(List<byte[]> fragments, int count) {
        if (fragments.size() == count) {
            return fragments;
        }
        return LosslessJpeg.joined(
                fragments,
                fragment -> count > 1
                        && fragment.length > 4
                        && ByteBuffer.wrap(fragment).getInt() == START);
    }

    static int[] decode(byte[] frame, int columns, int rows, DataSet file) {
        // Some writers wrap the code stream in a JP2 file.
        int start = IntStream.range(0, Math.min(4096, frame.length - SIZE_HEADER_BYTES))
                .filter(at -> ByteBuffer.wrap(frame).getInt(at) == START)
                .findFirst()
                .orElse(0);
        byte[] bytes = Arrays.copyOfRange(frame, start, frame.length);
        String cause = "its JPEG 2000 pixels are corrupt, or not one lossless image of " + columns + " x " + rows;
        if (!isOneImage(ByteBuffer.wrap(bytes), columns, rows)) {
            throw file.damage(cause);
        }
        // The decoder shifts signed samples as if they had no sign, so it is told that they have none and they are
        // shifted back.
        int depth = bytes[SIZE_HEADER_BYTES - 3];
        int shift = depth < 0 ? 1 << (depth & 0x7F) : 0;
        bytes[SIZE_HEADER_BYTES - 3] = (byte) (depth & 0x7F);
        ImageReader reader = new J2KImageReader(new J2KImageReaderSpi());
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
            reader.setInput(in);
            int[] samples = reader.read(0).getRaster().getSamples(0, 0, columns, rows, 0, new int[columns * rows]);
            Arrays.setAll(samples, n -> samples[n] - shift);
            return samples;
        } catch (IOException | RuntimeException | Error e) {
            // The decoder throws plain errors at a corrupt stream, and allocates the lengths that its packets claim.
            throw file.damage(cause);
        } finally {
            reader.dispose();
        }
    }

    /** The decoder allocates whatever the header claims, and takes a stream that is cut short for a blurred image. */
    private static boolean isOneImage(ByteBuffer bytes, int columns, int rows) {
        int end = bytes.limit();
        while (end > 0 && bytes.get(end - 1) == 0) {
            end--;
        }
        if (end < SIZE_HEADER_BYTES + CODING_STYLE_BYTES || bytes.getInt(0) != START || bytes.getChar(end - 2) != END) {
            return false;
        }
        boolean sized = bytes.getInt(8) == columns
                && bytes.getInt(12) == rows
                && bytes.getLong(16) == 0
                && bytes.getLong(32) == 0
                && bytes.getInt(24) > 0
                && bytes.getInt(28) > 0
                && Math.ceil((double) columns / bytes.getInt(24)) * Math.ceil((double) rows / bytes.getInt(28))
                        <= MOST_TILES;
        boolean grey = bytes.getChar(40) == 1 && (bytes.get(42) & 0x7F) < 16 && bytes.getChar(43) == 0x0101;
        boolean reversible = false;
        for (int at = 2;
                at + CODING_STYLE_BYTES <= end && bytes.getChar(at) != START_OF_TILE;
                at += 2 + bytes.getChar(at + 2)) {
            if (bytes.getChar(at) == CODING_STYLE) {
                reversible = bytes.getChar(at + 6) <= MOST_LAYERS
                        && Byte.toUnsignedInt(bytes.get(at + 9)) <= MOST_LEVELS
                        && bytes.get(at + 13) == 1;
            }
        }
        return sized && grey && reversible;
    }
}
