package org.beamwright.formats.dicom.codec;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.formats.text.Words;

/**
 * One file that may hold DICOM, on disk or in an archive.
 *
 * @param name how messages name it
 */
public record DicomFile(String name, long size, Opener opener) {
    static final int PREAMBLE_BYTES = 128;
    private static final int SNIFFED_BYTES = 8;

    /** Opens the file's bytes, as often as it is asked. */
    public interface Opener {
        InputStream open() throws IOException;
    }

    public static DicomFile of(Path path) {
        String name = Words.printable(path.toString());
        try {
            if (!Files.isRegularFile(path)) {
                throw new InputException(name + ": there is no such file; check the path");
            }
            return new DicomFile(name, Files.size(path), () -> Files.newInputStream(path));
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    /** Returns all known attributes, or refuses a file that is not sound DICOM. */
    public DataSet read() {
        return read(Set.of(), sopClass -> true)
                .orElseThrow(() -> new InputException(name + ": this is not a DICOM file; check the path"));
    }

    /**
     * Returns the attributes but the skipped ones, or nothing if the file is not DICOM. A file whose SOP class is not
     * wanted is read only as far as its patient ID, and need be sound only as far as its SOP instance UID.
     */
    public Optional<DataSet> read(Set<Tag> skipped, Predicate<String> wantedClass) {
        DataSet root = new DataSet(name, CharacterSet.UNDECLARED);
        Inflater inflater = new Inflater(true);
        try (InputStream in = new BufferedInputStream(opener.open())) {
            byte[] start = peek(in, PREAMBLE_BYTES + 4);
            int prefix = hasMagic(start, PREAMBLE_BYTES) ? PREAMBLE_BYTES + 4 : hasMagic(start, 0) ? 4 : 0;
            if (prefix == 0 && !startsWithAttribute(start)) {
                return Optional.empty();
            }
            in.skipNBytes(prefix);
            Parser meta = new Parser(in, size - prefix, root, skipped);
            meta.readWhile(sniff(peek(in, SNIFFED_BYTES)), code -> code >>> 16 == 2);
            String declaredClass = root.text(Tag.MEDIA_STORAGE_SOP_CLASS_UID);
            if (declaredClass.equals("1.2.840.10008.1.3.10")) {
                // A DICOMDIR only lists other files.
                return Optional.of(root.put(Tag.SOP_CLASS_UID, declaredClass));
            }
            boolean deflated = TransferSyntax.of(root.text(Tag.TRANSFER_SYNTAX_UID)) == TransferSyntax.DEFLATED;
            InputStream body = deflated ? new BufferedInputStream(new InflaterInputStream(in, inflater)) : in;
            Parser parser = new Parser(body, deflated ? Limits.MAX_FILE_BYTES : meta.remaining(), root, skipped);
            // Some writers declare one encoding and use another, so the bytes decide.
            Parser.Encoding encoding = sniff(peek(body, SNIFFED_BYTES));
            parser.readWhile(encoding, code -> Integer.compareUnsigned(code, Tag.SOP_INSTANCE_UID.code()) <= 0);
            if (root.text(Tag.SOP_CLASS_UID).isEmpty()) {
                if (prefix == 0 && declaredClass.isEmpty()) {
                    return Optional.empty();
                }
                throw root.damage("it is cut short or corrupt: " + Tag.SOP_CLASS_UID + " is missing");
            }
            if (wantedClass.test(root.text(Tag.SOP_CLASS_UID))) {
                if (size > Limits.MAX_FILE_BYTES) {
                    throw root.refusal("it is larger than the limit of " + (Limits.MAX_FILE_BYTES >> 20)
                            + " MiB; export a smaller one");
                }
                parser.readWhile(encoding, code -> true);
            } else {
                return Optional.of(readToPatientId(parser, encoding, root));
            }
            return Optional.of(root);
        } catch (EOFException e) {
            throw root.damage("it is cut short");
        } catch (ZipException e) {
            throw root.damage("its compressed data is corrupt");
        } catch (IOException e) {
            throw unreadable(name, e);
        } finally {
            inflater.end();
        }
    }

    /** Returns a checksum of the file's bytes. */
    @Internal
    public long checksum() {
        try (CheckedInputStream in = new CheckedInputStream(opener.open(), new CRC32())) {
            in.transferTo(OutputStream.nullOutputStream());
            return in.getChecksum().getValue();
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    private static DataSet readToPatientId(Parser parser, Parser.Encoding encoding, DataSet root) {
        try {
            parser.readWhile(encoding, code -> Integer.compareUnsigned(code, Tag.PATIENT_ID.code()) <= 0);
            return root.only(List.of(Tag.SOP_CLASS_UID, Tag.SOP_INSTANCE_UID, Tag.MODALITY, Tag.PATIENT_ID))
                    .with(root);
        } catch (IOException | InputException e) {
            // A damaged file that is not wanted is no reason to refuse those beside it.
            return root.only(List.of(Tag.SOP_CLASS_UID, Tag.SOP_INSTANCE_UID));
        }
    }

    private static InputException unreadable(String name, IOException cause) {
        return new InputException(
                name + ": it cannot be read (" + cause.getClass().getSimpleName()
                        + "); check that it exists and its permissions",
                cause);
    }

    private static byte[] peek(InputStream in, int count) throws IOException {
        in.mark(count);
        byte[] bytes = Arrays.copyOf(in.readNBytes(count), count);
        in.reset();
        return bytes;
    }

    private static boolean hasMagic(byte[] start, int at) {
        return new String(start, at, 4, StandardCharsets.ISO_8859_1).equals("DICM");
    }

    /** A file with no preamble starts with one of the first, short attributes of group 2 or 8. */
    private static boolean startsWithAttribute(byte[] start) {
        Parser.Encoding encoding = sniff(start);
        ByteBuffer bytes =
                ByteBuffer.wrap(start).order(encoding.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        return (bytes.getChar(0) == 2 || bytes.getChar(0) == 8)
                && bytes.getChar(2) <= 0x16
                && (encoding.explicit() || (bytes.getInt(4) >= 0 && bytes.getInt(4) <= 256));
    }

    private static Parser.Encoding sniff(byte[] start) {
        boolean explicit = Vr.find(start[4], start[5]) != null;
        return new Parser.Encoding(explicit, explicit && start[0] == 0 && start[1] != 0);
    }
}
