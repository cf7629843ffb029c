package org.beamwright.formats.dicom;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.beamwright.core.InputException;
import org.beamwright.formats.dicom.codec.DicomFile;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.text.Words;
import org.jspecify.annotations.Nullable;

/** The files of a folder, of a zip archive, or one file alone. An archive is read in place and never unpacked. */
final class DicomSource implements AutoCloseable {
    static final String DIRECTORY_CLASS_UID = "1.2.840.10008.1.3.10";
    static final int MAX_FILES = 20_000;
    static final int MAX_FOLDER_DEPTH = 32;
    static final long MAX_UNPACKED_BYTES = 2L << 30;

    private final String name;
    private final List<DicomFile> files = new ArrayList<>();
    private @Nullable ZipFile zip;

    DicomSource(Path path) {
        name = Words.printable(path.toString());
        try {
            if (Files.isDirectory(path)) {
                addFolder(path, 0, new HashSet<>());
            } else if (Files.isRegularFile(path) && isZip(path)) {
                addArchive(path);
            } else if (isDicomDirectory(path)) {
                // What it lists lies under its folder, and often under names in another letter case.
                addFolder(Objects.requireNonNullElse(path.getParent(), Path.of(".")), 0, new HashSet<>());
            } else {
                add(DicomFile.of(path));
            }
        } catch (ZipException | EOFException | IllegalArgumentException e) {
            close();
            throw refusal("the zip archive is corrupt, cut short or encrypted; make or copy it again");
        } catch (IOException | UncheckedIOException e) {
            close();
            throw refusal("it cannot be read (" + Words.printable(String.valueOf(e.getMessage()))
                    + "); check its permissions");
        } catch (InputException e) {
            close();
            throw e;
        }
        files.sort(Comparator.comparing(DicomFile::name));
    }

    List<DicomFile> files() {
        return files;
    }

    InputException refusal(String causeAndMend) {
        return new InputException(name + ": " + causeAndMend);
    }

    @Override
    public void close() {
        try {
            if (zip != null) {
                zip.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String name() {
        return name;
    }

    private static boolean isDicomDirectory(Path path) {
        return DicomFile.of(path)
                .read(Set.of(), uid -> false)
                .filter(data -> data.text(Tag.SOP_CLASS_UID).equals(DIRECTORY_CLASS_UID))
                .isPresent();
    }

    private static boolean isZip(Path path) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            return Arrays.equals(in.readNBytes(2), new byte[] {'P', 'K'});
        }
    }

    private void addFolder(Path folder, int depth, Set<Path> visited) throws IOException {
        if (depth > MAX_FOLDER_DEPTH) {
            throw refusal("its folders are nested deeper than the limit of " + MAX_FOLDER_DEPTH
                    + "; name the case's own folder");
        }
        if (!visited.add(folder.toRealPath())) {
            return;
        }
        try (Stream<Path> children = Files.list(folder)) {
            for (Path child : children.limit(MAX_FILES + 1).sorted().toList()) {
                if (Files.isDirectory(child)) {
                    addFolder(child, depth + 1, visited);
                } else if (Files.isRegularFile(child)) {
                    add(DicomFile.of(child));
                }
            }
        }
    }

    private void addArchive(Path path) throws IOException {
        // Names only serve messages, and Latin-1 decodes any of them.
        ZipFile archive = new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1);
        zip = archive;
        long unpackedBytes = 0;
        for (ZipEntry entry : archive.stream()
                .filter(e -> !e.isDirectory())
                .limit(MAX_FILES + 1)
                .toList()) {
            if (entry.getSize() < 0 || entry.getSize() > MAX_UNPACKED_BYTES - unpackedBytes) {
                throw refusal("it unpacks to more than the limit of " + (MAX_UNPACKED_BYTES >> 20)
                        + " MiB; zip only one CT series and its structure set");
            }
            unpackedBytes += entry.getSize();
            add(new DicomFile(
                    name + "/" + Words.printable(entry.getName()),
                    entry.getSize(),
                    () -> new Checked(archive.getInputStream(entry), entry)));
        }
    }

    private void add(DicomFile file) {
        if (files.size() == MAX_FILES) {
            throw refusal("it holds more than the limit of " + MAX_FILES + " files; name a folder with one case");
        }
        files.add(file);
    }

    /** ZipFile checks neither an entry's size nor its checksum. */
    private static final class Checked extends CheckedInputStream {
        private final ZipEntry entry;
        private long count;

        Checked(InputStream in, ZipEntry entry) {
            super(in, new CRC32());
            this.entry = entry;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int read = super.read(into, offset, length);
            count += Math.max(0, read);
            if (count > entry.getSize()
                    || (count == entry.getSize() && getChecksum().getValue() != entry.getCrc())) {
                throw new ZipException();
            }
            return read;
        }
    }
}
