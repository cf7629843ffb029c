package org.beamwright.formats.html;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.function.IntBinaryOperator;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * Colours for the values from low to high.
 *
 * @param stops evenly spaced colours, as 0xRRGGBB
 * @param clearBelow whether values under the range are left transparent
 */
public record ColourScale(double low, double high, List<Integer> stops, boolean clearBelow) {
    private static final int LEVELS = 96;

    /** Returns the customary blue-to-red dose wash. */
    public static ColourScale wash(double low, double high) {
        return new ColourScale(
                low, high, List.of(0x1c2fd6, 0x0b8df0, 0x0fd2cf, 0x2fd63c, 0xe9e920, 0xff8f12, 0xf01818), true);
    }

    /** Returns a scale from dark to bright, for fluence. */
    public static ColourScale heat(double high) {
        return new ColourScale(0, high, List.of(0x0a0820, 0x451173, 0x96296b, 0xdc5239, 0xfba40f, 0xfbf7a8), false);
    }

    /** Returns blue through white to red, for differences, or for gamma from 0 to 2. */
    public static ColourScale diverging(double low, double high) {
        return new ColourScale(low, high, List.of(0x1f5fbf, 0x8fbbe8, 0xf7f7f7, 0xf29d80, 0xc0182b), false);
    }

    static ColourScale grey(double low, double high) {
        return new ColourScale(low, high, List.of(0x000000, 0xffffff), false);
    }

    /** Returns the scale as a labelled bar. */
    public Html bar(String unit) {
        Axis axis = Axis.exactly(low, high);
        List<Html> ticks = axis.ticks().stream()
                .map(tick -> Html.of(
                        "<text x='{}' y='25' text-anchor='middle'>{}</text>",
                        20 + 400 * axis.share(tick),
                        axis.label(tick)))
                .toList();
        return Html.of(
                "<svg class='scale' viewBox='0 0 480 28'><image x='20' width='400' height='10' preserveAspectRatio='none' href='{}'/>{}<text x='428' y='10'>{}</text></svg>",
                png(LEVELS, 1, (column, row) -> column),
                ticks,
                unit);
    }

    /** Returns a picture as a data URL. Values run along rows from the top left; NaN is transparent. */
    public String image(int columns, int rows, float[] values) {
        return png(columns, rows, (column, row) -> level(values[row * columns + column]));
    }

    private int level(double value) {
        if (Double.isNaN(value) || (clearBelow && value < low)) {
            return LEVELS;
        }
        return (int) Math.max(0, Math.min(LEVELS - 1, (value - low) / (high - low) * LEVELS));
    }

    private String png(int columns, int rows, IntBinaryOperator levelAt) {
        IndexColorModel palette = new IndexColorModel(8, LEVELS + 1, channel(16), channel(8), channel(0), LEVELS);
        BufferedImage image = new BufferedImage(columns, rows, BufferedImage.TYPE_BYTE_INDEXED, palette);
        byte[] levels = new byte[columns * rows];
        for (int n = 0; n < levels.length; n++) {
            levels[n] = (byte) levelAt.applyAsInt(n % columns, n / columns);
        }
        image.getRaster().setDataElements(0, 0, columns, rows, levels);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, "png", out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return "data:image/png;base64," + Base64.getEncoder().encodeToString(bytes.toByteArray());
    }

    private byte[] channel(int shift) {
        byte[] channel = new byte[LEVELS + 1];
        for (int level = 0; level < LEVELS; level++) {
            double along = (level + 0.5) / LEVELS * (stops.size() - 1);
            int from = (stops.get((int) along) >> shift) & 0xFF;
            int to = (stops.get((int) along + 1) >> shift) & 0xFF;
            channel[level] = (byte) Math.round(from + (along % 1) * (to - from));
        }
        return channel;
    }
}
