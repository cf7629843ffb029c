package org.beamwright.coordinator.service;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.beamwright.core.InputException;
import org.beamwright.formats.dicom.PatientIdentity;
import org.beamwright.formats.text.Words;
import org.beamwright.proto.v1.JobOrder;
import org.beamwright.proto.v1.JobPatient;

/** A job's own copy of its case, while it is being gathered. Closing it discards what was not submitted. */
public final class Draft implements AutoCloseable {
    private static final int MAX_DEPTH = 16;
    private static final int MAX_NAME_LENGTH = 255;

    private final Path folder;
    private final long maxBytes;
    private long bytes;
    private int files;
    private long sum;
    private JobPatient patient = JobPatient.getDefaultInstance();

    Draft(JobStore data, long maxBytes) throws IOException {
        folder = data.newScratch();
        this.maxBytes = maxBytes;
    }

    /** Adds a file under a relative name that came from outside. Hidden files are left out. */
    public void add(String name, InputStream content) throws IOException {
        List<String> parts = partsOf(name);
        if (++files > Limits.CASE_FILES) {
            throw tooLarge(Limits.CASE_FILES + " files; send only the case");
        }
        if (parts.stream().anyMatch(part -> part.startsWith(".") || part.equals("__MACOSX"))) {
            return;
        }
        try {
            Path target = folder.resolve(JobStore.CASE).resolve(String.join("/", parts));
            Files.createDirectories(target.getParent());
            copy(content, target);
        } catch (FileAlreadyExistsException e) {
            throw new InputException(
                    "the case has two files named " + Words.quote(name) + "; zip it with its folders", e);
        } catch (InvalidPathException e) {
            throw new InputException("this system cannot store a file named " + Words.quote(name) + "; rename it", e);
        }
    }

    /** Adds the files of a zip archive. What counts towards the limit is what they unpack to, not what they claim. */
    public void addZip(String name, InputStream content) throws IOException {
        Path archive = folder.resolve("upload.zip");
        Files.copy(content, archive);
        // Names that are not marked as UTF-8 are in some legacy code page; Latin-1 reads them all.
        try (ZipFile zip = new ZipFile(archive.toFile(), StandardCharsets.ISO_8859_1)) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (!entry.isDirectory()) {
                    addEntry(zip, entry);
                }
            }
        } catch (ZipException | EOFException e) {
            throw new InputException(
                    Words.quote(name) + " is not a whole zip archive (" + e.getMessage() + "); zip the case again", e);
        } finally {
            Files.delete(archive);
        }
    }

    long bytes() {
        return bytes;
    }

    /** Returns a checksum of the files' contents that does not depend on their order. */
    long sum() {
        return sum;
    }

    /** True if the sealed case's files carry more than one patient ID. */
    boolean mixesPatients() {
        return patient.hasOtherId();
    }

    /** Adds the order and puts everything on the disk. */
    void seal(Submission submission) throws IOException {
        if (bytes == 0) {
            throw new InputException("the case has no files; send a DICOM folder, an OpenKBP folder or a matRad file");
        }
        patient = CaseFacts.patientOf(PatientIdentity.allIn(JobStore.unwrapped(folder.resolve(JobStore.CASE))));
        JobOrder order = JobOrder.newBuilder()
                .setVersion(JobStore.VERSION)
                .setRequest(submission.request())
                .setOrigin(submission.origin())
                .setSource(submission.source())
                .setPatient(patient)
                .setCaseSum(sum)
                .build();
        Files.write(folder.resolve(JobStore.ORDER), order.toByteArray());
        Folders.flush(folder);
    }

    void become(Path jobFolder) throws IOException {
        Folders.delete(jobFolder);
        Folders.rename(folder, jobFolder);
    }

    @Override
    public void close() throws IOException {
        Folders.delete(folder);
    }

    private void addEntry(ZipFile zip, ZipEntry entry) throws IOException {
        // ZipFile does not check sums, and a damaged pixel would become a wrong density.
        try (var in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            long before = bytes;
            add(entry.getName(), in);
            if (bytes > before && in.getChecksum().getValue() != entry.getCrc()) {
                throw new ZipException(Words.quote(entry.getName()) + " is damaged");
            }
        }
    }

    private void copy(InputStream content, Path target) throws IOException {
        try (OutputStream out = Files.newOutputStream(target, StandardOpenOption.CREATE_NEW)) {
            byte[] buffer = new byte[1 << 16];
            CRC32 checksum = new CRC32();
            for (int count = content.read(buffer); count >= 0; count = content.read(buffer)) {
                bytes += count;
                if (bytes > maxBytes) {
                    throw tooLarge((maxBytes >> 20) + " MB; send only the case, or raise --max-case-mb");
                }
                out.write(buffer, 0, count);
                checksum.update(buffer, 0, count);
            }
            sum += checksum.getValue();
        }
    }

    private static List<String> partsOf(String name) {
        List<String> parts = Pattern.compile("[/\\\\]")
                .splitAsStream(name)
                .filter(part -> !part.equals("."))
                .toList();
        if (parts.isEmpty()
                || parts.contains("")
                || parts.contains("..")
                || parts.get(0).matches("[A-Za-z]:.*")) {
            throw new InputException(
                    "the file name " + Words.quote(name) + " leads out of the case; use relative names without \"..\"");
        }
        if (parts.size() > MAX_DEPTH
                || parts.stream().anyMatch(part -> part.getBytes(StandardCharsets.UTF_8).length > MAX_NAME_LENGTH)) {
            throw new InputException("the file name " + Words.quote(name) + " passes " + MAX_DEPTH + " folders or "
                    + MAX_NAME_LENGTH + " bytes; shorten it");
        }
        return parts;
    }

    private static RefusedException tooLarge(String limitAndMend) {
        return new RefusedException(RefusedException.Reason.TOO_LARGE, "the case is over the limit of " + limitAndMend);
    }
}
