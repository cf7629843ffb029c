package org.beamwright.formats.dicom.codec;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;

/**
 * Writes files in implicit little endian: every system must accept it, and unlike the explicit syntaxes it holds
 * contours of more than 64 KiB.
 */
public final class DicomWriter {
    private static final String IMPLEMENTATION_UID = "2.25.183069254807338410926478250943018561237";

    private DicomWriter() {}

    public static byte[] encode(DataSet data) {
        DataSet meta = new DataSet()
                .put(Tag.FILE_META_INFORMATION_VERSION, new byte[] {0, 1})
                .put(Tag.MEDIA_STORAGE_SOP_CLASS_UID, data.text(Tag.SOP_CLASS_UID))
                .put(Tag.MEDIA_STORAGE_SOP_INSTANCE_UID, data.text(Tag.SOP_INSTANCE_UID))
                .put(Tag.TRANSFER_SYNTAX_UID, TransferSyntax.IMPLICIT.uid())
                .put(Tag.IMPLEMENTATION_CLASS_UID, IMPLEMENTATION_UID);
        ByteArrayOutputStream metaLength = new ByteArrayOutputStream();
        writeNumber(metaLength, elements(meta.values(), true).length, 4);
        meta.put(Tag.FILE_META_INFORMATION_GROUP_LENGTH, metaLength.toByteArray());

        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(new byte[DicomFile.PREAMBLE_BYTES]);
        out.writeBytes("DICM".getBytes(StandardCharsets.US_ASCII));
        out.writeBytes(elements(meta.values(), true));
        out.writeBytes(elements(data.values().tailMap(Tag.SPECIFIC_CHARACTER_SET), false));
        return out.toByteArray();
    }

    public static void write(DataSet data, Path file) {
        try {
            Files.write(file, encode(data));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + file, e);
        }
    }

    private static byte[] elements(SortedMap<Tag, DataSet.Value> values, boolean explicit) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        values.forEach((tag, value) -> {
            Vr vr = tag.vr();
            byte[] bytes = vr == Vr.SQ ? items(value.items()) : value.bytes();
            writeNumber(out, Integer.rotateLeft(tag.code(), 16), 4);
            if (explicit) {
                out.writeBytes(vr.name().getBytes(StandardCharsets.US_ASCII));
                writeNumber(out, 0, vr.hasLongLength() ? 2 : 0);
            }
            writeNumber(out, bytes.length + bytes.length % 2, !explicit || vr.hasLongLength() ? 4 : 2);
            out.writeBytes(bytes);
            writeNumber(out, vr == Vr.UI || vr == Vr.OW ? 0 : ' ', bytes.length % 2);
        });
        return out.toByteArray();
    }

    private static byte[] items(List<DataSet> items) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (DataSet item : items) {
            byte[] bytes = elements(item.values(), false);
            writeNumber(out, Integer.rotateLeft(Parser.ITEM, 16), 4);
            writeNumber(out, bytes.length, 4);
            out.writeBytes(bytes);
        }
        return out.toByteArray();
    }

    private static void writeNumber(ByteArrayOutputStream out, int number, int bytes) {
        for (int n = 0; n < bytes; n++) {
            out.write(number >> (8 * n));
        }
    }
}
