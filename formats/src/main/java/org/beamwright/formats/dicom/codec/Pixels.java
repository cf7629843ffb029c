package org.beamwright.formats.dicom.codec;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** Decodes the stored values of grey images, whatever their compression. */
public final class Pixels {
    private static final int RLE_HEADER_BYTES = 64;

    private final DataSet data;
    private final int rows;
    private final int columns;
    private final int frames;
    private final int bytesEach;
    private final long frameBits;
    private final int bitsStored;
    private final int highBit;
    private final boolean signed;
    private final TransferSyntax syntax;
    private final List<byte[]> compressedFrames;

    public Pixels(DataSet data) {
        this.data = data;
        rows = data.integer(Tag.ROWS);
        columns = data.integer(Tag.COLUMNS);
        frames = data.integer(Tag.NUMBER_OF_FRAMES, 1);
        int bits = data.integer(Tag.BITS_ALLOCATED);
        bytesEach = bits / 8;
        bitsStored = data.integer(Tag.BITS_STORED, bits);
        highBit = data.integer(Tag.HIGH_BIT, bitsStored - 1);
        signed = data.integer(Tag.PIXEL_REPRESENTATION, 0) == 1;
        boolean packed = bits == 1 && data.has(Tag.SEGMENTATION_TYPE);
        if ((!packed && bits != 8 && bits != 16 && bits != 32) || data.integer(Tag.SAMPLES_PER_PIXEL, 1) != 1) {
            throw data.refusal("only grey pixels of 8, 16 or 32 bits are supported; export the original images");
        }
        if (rows < 1 || columns < 1 || frames < 1 || bitsStored < 1 || highBit < bitsStored - 1 || highBit >= bits) {
            throw data.damage("its rows, columns, frames or bits are impossible");
        }
        if (16.0 * rows * columns > Limits.heldBytes()) {
            throw data.refusal(columns + " x " + rows + " pixels take " + Limits.beyondHeldBytes());
        }
        String uid = data.text(Tag.TRANSFER_SYNTAX_UID);
        syntax = uid.isEmpty() ? TransferSyntax.IMPLICIT : TransferSyntax.of(uid);
        DataSet.Value value = data.values().get(Tag.PIXEL_DATA);
        if (syntax == TransferSyntax.OTHER) {
            throw data.refusal(TransferSyntax.refusal(uid));
        }
        if (value == null || (value.bytes().length == 0 && value.fragments().isEmpty())) {
            throw data.damage("it has no pixel data");
        }
        compressedFrames = switch (syntax) {
            case RLE -> value.fragments();
            case JPEG_2000_LOSSLESS -> Jpeg2000.frames(value.fragments(), frames);
            default -> LosslessJpeg.frames(value.fragments());
        };
        if (packed && !compressedFrames.isEmpty()) {
            throw data.refusal("compressed pixels of one bit are not supported; export the segmentation uncompressed");
        }
        // The standard packs frames of bits with no gap, but some writers start each on a byte.
        long wholeBytes = ((long) rows * columns + 7) / 8 * frames;
        boolean padded = packed
                && value.bytes().length == wholeBytes + wholeBytes % 2
                && value.bytes().length > ((long) rows * columns * frames + 7) / 8 + 1;
        frameBits = padded ? 8 * wholeBytes / frames : (long) rows * columns * bits;
        long needed = (frameBits * frames + 7) / 8;
        if (value.fragments().isEmpty()
                ? value.bytes().length != needed + needed % 2
                : compressedFrames.size() != frames) {
            throw data.damage(
                    "its pixel data is not the size of " + columns + " x " + rows + " x " + frames + " pixels");
        }
    }

    public int frames() {
        return frames;
    }

    /** Returns one frame's stored values, row by row. Unsigned 32-bit values need {@link #value}. */
    public int[] frame(int frame) {
        int[] values;
        if (compressedFrames.isEmpty()) {
            values = bytesEach == 0 ? unpacked(frame) : uncompressed(frame);
        } else if (syntax == TransferSyntax.JPEG_LS_LOSSLESS) {
            values = JpegLs.decode(compressedFrames.get(frame), columns, rows, data);
        } else if (syntax == TransferSyntax.JPEG_2000_LOSSLESS) {
            values = Jpeg2000.decode(compressedFrames.get(frame), columns, rows, data);
        } else if (syntax == TransferSyntax.RLE) {
            values = runLength(compressedFrames.get(frame));
        } else {
            values = LosslessJpeg.decode(compressedFrames.get(frame), columns, rows, data);
        }
        int left = 31 - highBit;
        int right = 32 - bitsStored;
        for (int n = 0; n < values.length; n++) {
            values[n] = signed ? (values[n] << left) >> right : (values[n] << left) >>> right;
        }
        return values;
    }

    public long value(int stored) {
        return signed ? stored : Integer.toUnsignedLong(stored);
    }

    /** Returns a 16-bit attribute that has the sign of the pixels, such as the padding value. */
    public int attribute(Tag tag, int ifAbsent) {
        if (data.numbers(tag).length == 0) {
            return ifAbsent;
        }
        return signed ? (short) data.integer(tag) : data.integer(tag);
    }

    private int[] unpacked(int frame) {
        int[] values = new int[rows * columns];
        byte[] bytes = data.bytes(Tag.PIXEL_DATA);
        for (int n = 0; n < values.length; n++) {
            long bit = frame * frameBits + n;
            values[n] = (bytes[(int) (bit >> 3)] >> (bit & 7)) & 1;
        }
        return values;
    }

    private int[] uncompressed(int frame) {
        int[] values = new int[rows * columns];
        ByteBuffer bytes = ByteBuffer.wrap(data.bytes(Tag.PIXEL_DATA)).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 0, at = frame * values.length * bytesEach; n < values.length; n++, at += bytesEach) {
            values[n] = bytesEach == 2 ? bytes.getShort(at) : bytesEach == 4 ? bytes.getInt(at) : bytes.get(at);
        }
        return values;
    }

    /** PS3.5 annex G: one run-length segment for each byte of the pixels, the most significant first. */
    private int[] runLength(byte[] bytes) {
        ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        requireRuns(bytes.length >= RLE_HEADER_BYTES && header.getInt(0) == bytesEach);
        int[] values = new int[rows * columns];
        for (int segment = 0; segment < bytesEach; segment++) {
            int at = header.getInt(4 + 4 * segment);
            int end = segment + 1 < bytesEach ? header.getInt(8 + 4 * segment) : bytes.length;
            requireRuns(at >= RLE_HEADER_BYTES && end <= bytes.length);
            for (int filled = 0; filled < values.length; ) {
                requireRuns(at < end);
                int code = bytes[at++];
                if (code != Byte.MIN_VALUE) {
                    int used = code >= 0 ? code + 1 : 1;
                    requireRuns(at + used <= end);
                    for (int n = 0; n <= Math.abs(code) && filled < values.length; n++, filled++) {
                        values[filled] = values[filled] << 8 | (bytes[code >= 0 ? at + n : at] & 0xFF);
                    }
                    at += used;
                }
            }
        }
        return values;
    }

    private void requireRuns(boolean sound) {
        if (!sound) {
            throw data.damage("its run-length pixels are corrupt");
        }
    }
}
