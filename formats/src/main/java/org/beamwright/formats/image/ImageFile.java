package org.beamwright.formats.image;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.formats.dicom.codec.Limits;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** A NIfTI or NRRD file on disk. Its format is told from its content, and no more is unpacked than its header states. */
@Internal
public final class ImageFile {
    /** The most that a header, with its extensions, or the bytes after the voxels may take. */
    static final int MAX_HEADER_BYTES = 4 << 20;

    private static final Pattern ENDING = Pattern.compile("(?is)(.+?)(\\.seg)?\\.(nii\\.gz|nii|nrrd|nhdr)");

    private final Path path;

    ImageFile(Path path) {
        this.path = path;
    }

    /** Returns whether the file is named as an image. */
    public static boolean isImage(Path path) {
        return Files.isRegularFile(path)
                && ENDING.matcher(path.getFileName().toString()).matches();
    }

    Path path() {
        return path;
    }

    /** Returns the file's name without its ending. */
    String stem() {
        return ENDING.matcher(path.getFileName().toString()).replaceFirst("$1");
    }

    String name() {
        return Words.printable(path.toString());
    }

    boolean isNamedNrrd() {
        return path.toString().matches("(?is).*\\.(nrrd|nhdr)");
    }

    Volume read(Consumer<String> warnings) {
        try (InputStream raw = new BufferedInputStream(Files.newInputStream(path))) {
            if (startsWith(raw, "NRRD")) {
                return NrrdReader.read(this, raw);
            }
            try (InputStream in = startsWith(raw, "\u001F\u008B") ? new GZIPInputStream(raw, 1 << 16) : raw) {
                Header header = NiftiReader.header(this, in, warnings);
                return new Volume(this, header, voxels(header, in));
            }
        } catch (EOFException e) {
            throw damage("it is cut short");
        } catch (ZipException e) {
            throw damage("its compressed data is corrupt");
        } catch (IOException e) {
            throw refusal("it cannot be read (" + e.getClass().getSimpleName()
                    + "); check that it exists and its permissions");
        }
    }

    /** Refuses a header that no patient's image has, or whose voxels are too many to hold. */
    void check(Header header) {
        if (header.elements() * header.type().bytes > Limits.heldBytes()) {
            throw refusal("it unpacks to " + Decimals.fixed(header.elements() * header.type().bytes / (1 << 20), 0)
                    + " MiB, " + Limits.beyondHeldBytes());
        }
        if (!header.placement().isPossible()) {
            throw damage("its position, directions or voxel sizes are impossible for a patient in mm");
        }
    }

    /** Reads to the end, where a compressed stream has its checksum. */
    ByteBuffer voxels(Header header, InputStream in) throws IOException {
        check(header);
        byte[] bytes = new byte[(int) (header.elements() * header.type().bytes)];
        if (in.readNBytes(bytes, 0, bytes.length) < bytes.length) {
            throw new EOFException();
        }
        // Writers may pad to a block, but more than that means that the sizes or the type are wrong.
        byte[] rest = in.readNBytes(4096);
        if (rest.length == 4096 || rest.length >= Math.max(16, bytes.length)) {
            throw damage("it holds more data than its header states");
        }
        return ByteBuffer.wrap(bytes).order(header.order());
    }

    InputException refusal(String causeAndMend) {
        return new InputException(name() + ": " + causeAndMend);
    }

    InputException damage(String cause) {
        return refusal(cause + "; export or copy the file again");
    }

    private static boolean startsWith(InputStream in, String magic) throws IOException {
        in.mark(magic.length());
        String start = new String(in.readNBytes(magic.length()), StandardCharsets.ISO_8859_1);
        in.reset();
        return start.equals(magic);
    }
}
