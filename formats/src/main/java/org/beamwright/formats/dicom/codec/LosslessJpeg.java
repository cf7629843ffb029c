package org.beamwright.formats.dicom.codec;

import com.twelvemonkeys.imageio.plugins.jpeg.JPEGImageReaderSpi;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** Lossless JPEG frames, decoded by TwelveMonkeys. */
final class LosslessJpeg {
    private LosslessJpeg() {}

    /** Joins fragments into frames, each of which starts with the start-of-image marker. */
    static List<byte[]> frames(List<byte[]> fragments) {
        List<ByteArrayOutputStream> frames = new ArrayList<>();
        for (byte[] fragment : fragments) {
            if (frames.isEmpty() || (fragment.length > 1 && fragment[0] == (byte) 0xFF && fragment[1] == (byte) 0xD8)) {
                frames.add(new ByteArrayOutputStream());
            }
            frames.get(frames.size() - 1).writeBytes(fragment);
        }
        return frames.stream().map(ByteArrayOutputStream::toByteArray).toList();
    }

    static int[] decode(byte[] bytes, int columns, int rows, DataSet file) {
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
            ImageReader reader = new JPEGImageReaderSpi().createReaderInstance(null);
            reader.setInput(in);
            Raster raster = reader.readRaster(0, null);
            return raster.getSamples(0, 0, columns, rows, 0, new int[columns * rows]);
        } catch (IOException | RuntimeException e) {
            throw file.damage("its JPEG pixels are corrupt");
        }
    }
}
