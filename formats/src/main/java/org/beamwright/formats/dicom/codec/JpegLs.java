package org.beamwright.formats.dicom.codec;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;

/** Decodes a lossless JPEG-LS frame of one component (ITU-T T.87), with that standard's letters for its counters. */
final class JpegLs {
    private static final char FRAME = 0xFFF7;
    private static final char PRESETS = 0xFFF8;
    private static final char START_OF_SCAN = 0xFFDA;
    private static final char END_OF_IMAGE = 0xFFD9;
    private static final char FIRST_APPLICATION_DATA = 0xFFE0;
    private static final int REGULAR_CONTEXTS = 365;

    /** The bits of a run's length at each stage of its growth. */
    private static final int[] RUN_BITS = {
        0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 9, 10, 11, 12, 13, 14, 15
    };

    private final ByteBuffer bytes;
    private final Supplier<InputException> corrupt;
    private final int maxValue;
    private final int valueBits;
    private final int limit;
    private final int reset;
    private final int[] thresholds = new int[3];

    /** For each context the sum of the errors' sizes, their bias, the correction and the count. The last two contexts end runs. */
    private final int[] a = new int[REGULAR_CONTEXTS + 2];

    private final int[] b = new int[REGULAR_CONTEXTS];
    private final int[] c = new int[REGULAR_CONTEXTS];
    private final int[] n = new int[REGULAR_CONTEXTS + 2];
    private final int[] negatives = new int[2];
    private int runStage;
    private int currentByte;
    private int bitsLeft;

    /** The presets are the greatest value, three thresholds and the count at which counters are halved, each 0 for its default. */
    private JpegLs(ByteBuffer bytes, int precision, int[] presets, Supplier<InputException> corrupt) {
        this.bytes = bytes;
        this.corrupt = corrupt;
        maxValue = presets[0] > 0 ? presets[0] : (1 << precision) - 1;
        valueBits = Integer.SIZE - Integer.numberOfLeadingZeros(maxValue);
        limit = 2 * (Math.max(2, valueBits) + Math.max(8, valueBits));
        reset = presets[4] > 0 ? presets[4] : 64;
        int[] basic = {3, 7, 21};
        for (int t = 0, floor = 1; t < 3; floor = thresholds[t++]) {
            int usual = maxValue >= 128
                    ? (Math.min(maxValue, 4095) + 128) / 256 * (basic[t] - 2 - t) + 2 + t
                    : Math.max(2 + t, basic[t] / (256 / (maxValue + 1)));
            thresholds[t] = presets[1 + t] > 0 ? presets[1 + t] : usual > maxValue || usual < floor ? floor : usual;
        }
        Arrays.fill(a, Math.max(2, (maxValue + 33) / 64));
        Arrays.fill(n, 1);
    }

    static int[] decode(byte[] frame, int columns, int rows, DataSet file) {
        Supplier<InputException> corrupt =
                () -> file.damage("its JPEG-LS pixels are corrupt, or not one lossless image of " + columns + " x "
                        + rows + " without restart marks");
        ByteBuffer bytes = ByteBuffer.wrap(frame);
        int precision = 0;
        int[] presets = new int[5];
        try {
            for (int at = 2; ; at += 2 + bytes.getChar(at + 2)) {
                char marker = bytes.getChar(at);
                if (marker == FRAME
                        && bytes.getChar(at + 5) == rows
                        && bytes.getChar(at + 7) == columns
                        && bytes.get(at + 9) == 1) {
                    precision = bytes.get(at + 4);
                } else if (marker == PRESETS && bytes.get(at + 4) == 1) {
                    for (int p = 0; p < presets.length; p++) {
                        presets[p] = bytes.getChar(at + 5 + 2 * p);
                    }
                } else if (marker == START_OF_SCAN
                        && precision >= 2
                        && precision <= 16
                        && bytes.getChar(at + 6) == 0
                        && bytes.get(at + 9) == 0) {
                    // Those zeros say that there is no mapping table, no allowed error and no point transform.
                    return new JpegLs(bytes.position(at + 10), precision, presets, corrupt).scan(columns, rows);
                } else if (marker < FIRST_APPLICATION_DATA || marker == FRAME || marker == PRESETS) {
                    throw corrupt.get();
                }
            }
        } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
            throw corrupt.get();
        }
    }

    private int[] scan(int columns, int rows) {
        int[] samples = new int[columns * rows];
        int[] above = new int[columns + 2];
        int[] line = new int[columns + 2];
        for (int row = 0; row < rows; row++) {
            above[columns + 1] = above[columns];
            line[0] = above[1];
            for (int x = 1; x <= columns; ) {
                int context = 81 * level(above[x + 1] - above[x])
                        + 9 * level(above[x] - above[x - 1])
                        + level(above[x - 1] - line[x - 1]);
                if (context == 0) {
                    x = run(line, above, x);
                } else {
                    line[x] = regular(context, line[x - 1], above[x], above[x - 1]);
                    x++;
                }
            }
            System.arraycopy(line, 1, samples, row * columns, columns);
            int[] done = line;
            line = above;
            above = done;
        }
        // A damaged stream decodes to noise, and shows itself only by ending somewhere else.
        if (IntStream.range(0, 4)
                .map(k -> bytes.position() + k)
                .noneMatch(at -> at + 2 <= bytes.limit() && bytes.getChar(at) == END_OF_IMAGE)) {
            throw corrupt.get();
        }
        return samples;
    }

    private int level(int gradient) {
        int size = Math.abs(gradient);
        return Integer.signum(gradient)
                * (size < thresholds[0] ? 1 : size < thresholds[1] ? 2 : size < thresholds[2] ? 3 : 4);
    }

    private int regular(int context, int left, int up, int corner) {
        int q = Math.abs(context);
        int sign = Integer.signum(context);
        int median = Math.max(Math.min(left, up), Math.min(Math.max(left, up), left + up - corner));
        int predicted = Math.max(0, Math.min(maxValue, median + sign * c[q]));
        int k = golombBits(n[q], a[q]);
        int mapped = golomb(k, limit) ^ (k == 0 && 2 * b[q] <= -n[q] ? 1 : 0);
        int error = (mapped >> 1) ^ -(mapped & 1);
        a[q] += Math.abs(error);
        b[q] += error;
        if (n[q] == reset) {
            a[q] >>= 1;
            b[q] >>= 1;
            n[q] >>= 1;
        }
        n[q]++;
        if (b[q] <= -n[q]) {
            b[q] = Math.max(1 - n[q], b[q] + n[q]);
            c[q] = Math.max(Byte.MIN_VALUE, c[q] - 1);
        } else if (b[q] > 0) {
            b[q] = Math.min(0, b[q] - n[q]);
            c[q] = Math.min(Byte.MAX_VALUE, c[q] + 1);
        }
        return Math.floorMod(predicted + sign * error, maxValue + 1);
    }

    /** Repeats the sample on the left, decodes the one that ends the run, and returns the place after it. */
    private int run(int[] line, int[] above, int from) {
        int end = line.length - 1;
        int x = from;
        while (x < end && bits(1) == 1) {
            x += 1 << RUN_BITS[runStage];
            runStage += x <= end && runStage < RUN_BITS.length - 1 ? 1 : 0;
        }
        if (x >= end) {
            Arrays.fill(line, from, end, line[from - 1]);
            return end;
        }
        x += bits(RUN_BITS[runStage]);
        if (x >= end) {
            throw corrupt.get();
        }
        Arrays.fill(line, from, x, line[from - 1]);
        line[x] = afterRun(line[x - 1], above[x]);
        runStage = Math.max(0, runStage - 1);
        return x + 1;
    }

    private int afterRun(int left, int up) {
        int same = left == up ? 1 : 0;
        int q = REGULAR_CONTEXTS + same;
        int k = golombBits(n[q], a[q] + same * (n[q] >> 1));
        int mapped = golomb(k, limit - RUN_BITS[runStage] - 1);
        int size = (mapped + same + 1) / 2;
        boolean odd = (mapped + same) % 2 == 1;
        int error = odd == (k != 0 || 2 * negatives[same] >= n[q]) ? -size : size;
        negatives[same] += error < 0 ? 1 : 0;
        a[q] += (mapped + 1 - same) >> 1;
        if (n[q] == reset) {
            a[q] >>= 1;
            n[q] >>= 1;
            negatives[same] >>= 1;
        }
        n[q]++;
        return Math.floorMod(up + (left > up ? -error : error), maxValue + 1);
    }

    private static int golombBits(int count, int sum) {
        int k = 0;
        while ((long) count << k < sum) {
            k++;
        }
        return k;
    }

    private int golomb(int k, int mostBits) {
        int escape = mostBits - valueBits - 1;
        int zeros = 0;
        while (zeros <= escape && bits(1) == 0) {
            zeros++;
        }
        long mapped = zeros < escape ? ((long) zeros << k) + bits(k) : bits(valueBits) + 1L;
        if (zeros > escape || mapped > 2L * maxValue + 2) {
            throw corrupt.get();
        }
        return (int) mapped;
    }

    /** A byte after 0xFF holds only seven bits, so that no data looks like a marker. */
    private int bits(int count) {
        int value = 0;
        for (int bit = 0; bit < count; bit++) {
            if (bitsLeft == 0) {
                bitsLeft = currentByte == 0xFF ? 7 : 8;
                currentByte = Byte.toUnsignedInt(bytes.get());
                if (currentByte >> bitsLeft != 0) {
                    throw corrupt.get();
                }
            }
            value = (value << 1) | ((currentByte >> --bitsLeft) & 1);
        }
        return value;
    }
}
