package org.beamwright.formats.dicom.codec;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** Lossless JPEG frames, decoded by the reader that TwelveMonkeys puts ahead of Java's own. */
final class LosslessJpeg {
    private static final char START_OF_IMAGE = 0xFFD8;
    private static final char END_OF_IMAGE = 0xFFD9;
    private static final char LOSSLESS_FRAME = 0xFFC3;
    private static final char HUFFMAN_TABLE = 0xFFC4;
    private static final char START_OF_SCAN = 0xFFDA;
    private static final char RESTART_INTERVAL = 0xFFDD;
    private static final char FIRST_RESTART = 0xFFD0;
    private static final char FIRST_APPLICATION_DATA = 0xFFE0;
    private static final int LONGEST_HEADER_BYTES = 10;

    private LosslessJpeg() {}

    /** Joins fragments into frames, each of which starts with the start-of-image marker. */
    static List<byte[]> frames(List<byte[]> fragments) {
        return joined(
                fragments,
                fragment -> fragment.length > 1 && ByteBuffer.wrap(fragment).getChar() == START_OF_IMAGE);
    }

    static List<byte[]> joined(List<byte[]> fragments, Predicate<byte[]> startsFrame) {
        List<ByteArrayOutputStream> frames = new ArrayList<>();
        for (byte[] fragment : fragments) {
            if (frames.isEmpty() || startsFrame.test(fragment)) {
                frames.add(new ByteArrayOutputStream());
            }
            frames.get(frames.size() - 1).writeBytes(fragment);
        }
        return frames.stream().map(ByteArrayOutputStream::toByteArray).toList();
    }

    static int[] decode(byte[] bytes, int columns, int rows, DataSet file) {
        String cause = "its JPEG pixels are corrupt, or not one lossless image of " + columns + " x " + rows;
        if (!isOneScan(ByteBuffer.wrap(bytes), columns, rows)) {
            throw file.damage(cause);
        }
        ImageReader reader = ImageIO.getImageReadersByFormatName("JPEG").next();
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
            reader.setInput(in);
            Raster raster = reader.readRaster(0, null);
            return raster.getSamples(0, 0, columns, rows, 0, new int[columns * rows]);
        } catch (IOException | RuntimeException e) {
            // The decoder meets corrupt tables with all kinds of runtime exception.
            throw file.damage(cause);
        } finally {
            reader.dispose();
        }
    }

    /** The decoder allocates whatever size the stream claims, and takes an early end for black, so both are checked first. */
    private static boolean isOneScan(ByteBuffer bytes, int columns, int rows) {
        boolean sized = false;
        for (int at = 2; at + LONGEST_HEADER_BYTES <= bytes.limit(); at += 2 + bytes.getChar(at + 2)) {
            char marker = bytes.getChar(at);
            if (marker == START_OF_SCAN) {
                return sized && runsToTheEnd(bytes, at + 2 + bytes.getChar(at + 2));
            } else if (marker == LOSSLESS_FRAME
                    && bytes.getChar(at + 5) == rows
                    && bytes.getChar(at + 7) == columns
                    && bytes.get(at + 9) == 1) {
                sized = true;
            } else if (marker != HUFFMAN_TABLE && marker != RESTART_INTERVAL && marker < FIRST_APPLICATION_DATA) {
                return false;
            }
        }
        return false;
    }

    private static boolean runsToTheEnd(ByteBuffer bytes, int from) {
        for (int at = from; at + 2 <= bytes.limit(); at++) {
            char marker = bytes.getChar(at);
            boolean isRestart = marker >= FIRST_RESTART && marker < START_OF_IMAGE;
            if (marker > 0xFF00 && marker < 0xFFFF && !isRestart) {
                return marker == END_OF_IMAGE
                        && IntStream.range(at + 2, bytes.limit())
                                .allMatch(n -> bytes.get(n) == 0 || bytes.get(n) == -1);
            }
        }
        return false;
    }
}
