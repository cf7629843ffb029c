package org.beamwright.formats.dicom.codec;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Reads data elements from a stream. It checks each length before it allocates, and keeps only known attributes. */
final class Parser {
    static final int ITEM = 0xFFFEE000;
    private static final int ITEM_END = 0xFFFEE00D;
    private static final int SEQUENCE_END = 0xFFFEE0DD;
    private static final long UNDEFINED = 0xFFFFFFFFL;
    private static final int BYTES_PER_OBJECT = 128;

    private final InputStream in;
    private final DataSet root;
    private final Set<Tag> skipped;
    private final long size;
    private final byte[] word = new byte[4];
    private long position;
    private long heldBytes;
    private int elements;

    record Encoding(boolean explicit, boolean bigEndian) {
        static final Encoding IMPLICIT = new Encoding(false, false);
        static final Encoding EXPLICIT = new Encoding(true, false);
    }

    /** The stream must support marks, and has at most so many bytes left. */
    Parser(InputStream in, long size, DataSet root, Set<Tag> skipped) {
        this.in = in;
        this.size = size;
        this.root = root;
        this.skipped = skipped;
    }

    /** Reads top-level elements while their tags pass the test. */
    void readWhile(Encoding encoding, IntPredicate wanted) throws IOException {
        while (true) {
            in.mark(4);
            int count = in.readNBytes(word, 0, 4);
            in.reset();
            if (count == 0) {
                return;
            }
            if (count == 4 && !wanted.test(tagCode(encoding))) {
                return;
            }
            int code = readTag(encoding);
            if (code == 0 && root.has(Tag.SOP_CLASS_UID)) {
                // Some archives pad a file with zeros.
                return;
            }
            readElement(code, root, encoding, size, 0);
        }
    }

    long remaining() {
        return size - position;
    }

    private void readElement(int code, @Nullable DataSet into, Encoding encoding, long end, int depth)
            throws IOException {
        if (code >>> 16 == 0xFFFE) {
            throw root.damage("a sequence delimiter stands where an attribute should");
        }
        Tag tag = into == null ? null : Tag.find(code);
        Vr vr = encoding.explicit ? readVr(code) : Vr.UN;
        long length = readLength(vr, encoding);
        if (length != UNDEFINED) {
            requireWithin(code, length, end);
        }
        DataSet keeper = tag == null || skipped.contains(tag) ? null : into;
        if (keeper != null && tag != null && keeper.has(tag) && code >>> 16 != 2) {
            throw root.damage(tag + " occurs twice");
        }
        if (code == Tag.PIXEL_DATA.code() && length == UNDEFINED) {
            readFragments(keeper, encoding, end);
        } else if (length == UNDEFINED || (keeper != null && tag != null && tag.vr() == Vr.SQ)) {
            // A sequence of unknown representation is always implicit little endian inside.
            List<DataSet> items =
                    readItems(code, keeper, vr == Vr.UN ? Encoding.IMPLICIT : encoding, length, end, depth + 1);
            if (keeper != null && tag != null) {
                keeper.put(tag, items);
            }
        } else if (keeper != null && tag != null) {
            byte[] bytes = readValue(length);
            keeper.put(tag, encoding.bigEndian ? reversed(bytes, vr.wordBytes()) : bytes);
        } else {
            skip(length);
        }
    }

    private List<DataSet> readItems(
            int code, @Nullable DataSet parent, Encoding encoding, long length, long outerEnd, int depth)
            throws IOException {
        if (depth > Limits.MAX_NESTING) {
            throw root.damage("its sequences are nested deeper than the limit of " + Limits.MAX_NESTING);
        }
        long end = length == UNDEFINED ? outerEnd : position + length;
        List<DataSet> items = new ArrayList<>();
        while (length == UNDEFINED || position < end) {
            int marker = readTag(encoding);
            long itemLength = readNumber(4, encoding);
            if (marker == SEQUENCE_END && (length == UNDEFINED || position == end)) {
                break;
            }
            if (marker != ITEM) {
                throw root.damage(Tag.describe(code) + " holds something that is not a sequence item");
            }
            requireWithin(code, itemLength == UNDEFINED ? 0 : itemLength, end);
            DataSet item = null;
            if (parent != null) {
                hold(0);
                item = new DataSet(root.source(), parent.characterSet());
                items.add(item);
            }
            readItem(item, encoding, itemLength, end, depth);
        }
        return items;
    }

    private void readItem(@Nullable DataSet item, Encoding encoding, long length, long outerEnd, int depth)
            throws IOException {
        long end = length == UNDEFINED ? outerEnd : position + length;
        while (length == UNDEFINED || position < end) {
            int code = readTag(encoding);
            if (code == ITEM_END && (length == UNDEFINED || position + 4 == end)) {
                skip(4);
                return;
            }
            readElement(code, item, encoding, end, depth);
        }
    }

    private void readFragments(@Nullable DataSet into, Encoding encoding, long end) throws IOException {
        List<byte[]> fragments = new ArrayList<>();
        for (int marker = readTag(encoding); marker != SEQUENCE_END; marker = readTag(encoding)) {
            if (marker != ITEM) {
                throw root.damage("its compressed pixels are not a series of fragments");
            }
            long length = readNumber(4, encoding);
            requireWithin(Tag.PIXEL_DATA.code(), length, end);
            if (into == null) {
                skip(length);
            } else {
                fragments.add(readValue(length));
            }
        }
        skip(4);
        if (into != null && !fragments.isEmpty()) {
            // The first item is the table of offsets.
            into.values()
                    .put(
                            Tag.PIXEL_DATA,
                            new DataSet.Value(new byte[0], List.of(), fragments.subList(1, fragments.size())));
        }
    }

    private void requireWithin(int code, long length, long end) {
        if (position + length > end) {
            throw root.damage("it is cut short or corrupt: " + Tag.describe(code) + " claims " + length
                    + " bytes where " + Math.max(0, end - position) + " are left");
        }
    }

    private Vr readVr(int code) throws IOException {
        fill(2);
        Vr vr = Vr.find(word[0], word[1]);
        if (vr == null) {
            throw root.damage(Tag.describe(code) + " has no valid value representation");
        }
        return vr;
    }

    private long readLength(Vr vr, Encoding encoding) throws IOException {
        if (encoding.explicit && vr.hasLongLength()) {
            fill(2);
        }
        return readNumber(vr.hasLongLength() ? 4 : 2, encoding);
    }

    private int readTag(Encoding encoding) throws IOException {
        if (++elements > Limits.MAX_ELEMENTS) {
            throw root.damage("it has more than the limit of " + Limits.MAX_ELEMENTS + " attributes");
        }
        fill(4);
        return tagCode(encoding);
    }

    private int tagCode(Encoding encoding) {
        int number = (int) number(4, encoding);
        return encoding.bigEndian ? number : Integer.rotateLeft(number, 16);
    }

    private long readNumber(int bytes, Encoding encoding) throws IOException {
        fill(bytes);
        return number(bytes, encoding);
    }

    private long number(int bytes, Encoding encoding) {
        long number = 0;
        for (int n = 0; n < bytes; n++) {
            number = number << 8 | (word[encoding.bigEndian ? n : bytes - 1 - n] & 0xFF);
        }
        return number;
    }

    private byte[] readValue(long length) throws IOException {
        hold(length);
        byte[] bytes = new byte[(int) length];
        read(bytes, bytes.length);
        return bytes;
    }

    private void hold(long bytes) {
        heldBytes += bytes + BYTES_PER_OBJECT;
        if (heldBytes > Limits.heldBytes()) {
            throw root.refusal("its values take " + Limits.beyondHeldBytes());
        }
    }

    private void fill(int bytes) throws IOException {
        read(word, bytes);
    }

    private void read(byte[] into, int bytes) throws IOException {
        position += bytes;
        if (position > size || in.readNBytes(into, 0, bytes) < bytes) {
            throw new EOFException();
        }
    }

    private void skip(long bytes) throws IOException {
        position += bytes;
        if (position > size) {
            throw new EOFException();
        }
        in.skipNBytes(bytes);
    }

    private static byte[] reversed(byte[] bytes, int wordBytes) {
        for (int start = 0; start + wordBytes <= bytes.length; start += wordBytes) {
            for (int low = start, high = start + wordBytes - 1; low < high; low++, high--) {
                byte kept = bytes[low];
                bytes[low] = bytes[high];
                bytes[high] = kept;
            }
        }
        return bytes;
    }
}
