package org.beamwright.coordinator.service;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.proto.Payload;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.v1.JobOrder;
import org.beamwright.proto.v1.JobTrace;
import org.beamwright.proto.v1.JournalEntry;
import org.beamwright.proto.v1.JournalledJob;
import org.jspecify.annotations.Nullable;

/** The cases and plans on disk: {@code jobs/ID/} holds a job, {@code intake/} what its sources remember, and {@code scratch/} what is not yet whole. */
public final class JobStore {
    static final int VERSION = 1;
    static final String CASE = "case";
    static final String ORDER = "order.pb";
    private static final String STATUS = "status.pb";
    private static final String TRACE = "trace.pb";
    private static final Pattern JOB_ID = Pattern.compile("[0-9a-f]{16}");
    private static final String SCRATCH_PREFIX = "work-";

    private final Path root;
    private final LongSupplier freeBytes;

    public JobStore(Path root) {
        this(root, root.toFile()::getUsableSpace);
    }

    JobStore(Path root, LongSupplier freeBytes) {
        this.root = root.toAbsolutePath().normalize();
        this.freeBytes = freeBytes;
        try {
            Files.createDirectories(this.root);
            createPrivately(jobs());
            createPrivately(scratch());
            createPrivately(gone());
        } catch (IOException e) {
            throw new InputException(
                    "cannot use " + root + " as the data folder (" + e + "); give another with --data", e);
        }
    }

    public long freeBytes() {
        return freeBytes.getAsLong();
    }

    /** Creates an empty folder for work in progress. One that a crash leaves behind is removed by the next leader. */
    public Path newScratch() throws IOException {
        return Files.createDirectory(scratch().resolve(SCRATCH_PREFIX + UUID.randomUUID()));
    }

    /** Returns the place of a file in which an intake keeps its progress. */
    @Internal
    public Path intakeFile(String name) {
        return root.resolve("intake").resolve(name);
    }

    Path auditFile() throws IOException {
        createPrivately(root.resolve("audit"));
        return root.resolve("audit").resolve("audit.jsonl");
    }

    /** Returns the ids of the jobs whose cases are here. */
    List<String> ids() throws IOException {
        return idsIn(jobs()).stream().filter(this::holds).toList();
    }

    /** Returns the ids of the structure sets whose jobs have been deleted. */
    List<String> goneIds() throws IOException {
        return idsIn(gone());
    }

    void markGone(String id) throws IOException {
        Files.write(gone().resolve(id), new byte[0]);
    }

    /** Returns nothing for a folder that has no such record, or a damaged one. */
    Optional<JournalledJob> status(String id) {
        try {
            JournalEntry entry = JournalEntry.parseFrom(Files.readAllBytes(job(id).resolve(STATUS)));
            if (Integer.compareUnsigned(entry.getVersion(), Journal.VERSION) > 0) {
                throw UnreadableMessageException.newer("job status version " + entry.getVersion());
            }
            return Optional.of(entry.getJob())
                    .filter(job -> job.getStatus().getId().equals(id));
        } catch (IOException absentOrDamaged) {
            return Optional.empty();
        }
    }

    void writeStatus(JournalledJob job) throws IOException {
        Folders.replace(
                job(job.getStatus().getId()).resolve(STATUS), Journal.entry(job).toByteArray());
    }

    /** Takes a job's folder away in one step, so that a crash leaves no part of it to be adopted. */
    void delete(String id) throws IOException {
        if (Files.exists(job(id))) {
            Path doomed = scratch().resolve(SCRATCH_PREFIX + UUID.randomUUID());
            Folders.rename(job(id), doomed);
            Folders.delete(doomed);
        }
    }

    Path job(String id) {
        return jobs().resolve(id);
    }

    Path plan(String id) {
        return job(id).resolve("plan");
    }

    boolean holds(String id) {
        return Files.exists(job(id).resolve(ORDER));
    }

    /** Returns the file or folder to read the case from, inside any wrapping folders that an archive had. */
    Path caseOf(String id) throws IOException {
        return unwrapped(job(id).resolve(CASE));
    }

    static Path unwrapped(Path caseFolder) throws IOException {
        Path path = caseFolder;
        while (Files.isDirectory(path)) {
            List<Path> children = Folders.children(path);
            if (children.size() != 1) {
                break;
            }
            path = children.get(0);
        }
        return path;
    }

    JobOrder order(String id) throws IOException {
        JobOrder order =
                new Payload(ByteString.copyFrom(Files.readAllBytes(job(id).resolve(ORDER)))).as(JobOrder.parser());
        if (order.getVersion() > VERSION) {
            throw UnreadableMessageException.newer("job folder version " + order.getVersion());
        }
        return order;
    }

    /** Returns nothing for a job that has kept no trace. */
    List<Double> trace(String id) {
        try {
            return JobTrace.parseFrom(Files.readAllBytes(job(id).resolve(TRACE)))
                    .getObjectivesList();
        } catch (IOException noneYet) {
            return List.of();
        }
    }

    void writeTrace(String id, List<Double> objectives) throws IOException {
        JobTrace trace = JobTrace.newBuilder()
                .setVersion(VERSION)
                .addAllObjectives(objectives)
                .build();
        Files.write(job(id).resolve(TRACE), trace.toByteArray());
    }

    void clearScratch() throws IOException {
        for (Path path : Folders.children(scratch())) {
            if (path.getFileName().toString().startsWith(SCRATCH_PREFIX)) {
                Folders.delete(path);
            }
        }
    }

    /** Deletes old folders that are no job: the journal does not know them, and they have no order to be adopted by. */
    void deleteStrays(Predicate<String> known, Instant before) throws IOException {
        for (String id : idsIn(jobs())) {
            if (!known.test(id)
                    && !holds(id)
                    && Files.getLastModifiedTime(job(id)).toInstant().isBefore(before)) {
                Folders.delete(job(id));
            }
        }
    }

    /** Removes from a message this machine's paths and the case's own name, which is often the patient's. */
    String withoutPaths(String message, String id) {
        String separator = root.getFileSystem().getSeparator();
        String text = message;
        try {
            text = text.replace(caseOf(id).toString(), CASE);
        } catch (IOException unreadable) {
            // Then nothing has read its name either.
        }
        return text.replace(job(id) + separator, "").replace(root + separator, "");
    }

    /** True if the failure came of a full disk or quota. Java has no type for it, so the system's words must do. */
    public static boolean ranOutOfSpace(@Nullable Throwable failure) {
        if (failure == null) {
            return false;
        }
        String message = String.valueOf(failure.getMessage());
        return (failure instanceof IOException
                        && Stream.of("No space left", "quota exceeded", "not enough space")
                                .anyMatch(message::contains))
                || ranOutOfSpace(failure.getCause());
    }

    private Path jobs() {
        return root.resolve("jobs");
    }

    private Path gone() {
        return intakeFile("gone");
    }

    private static List<String> idsIn(Path folder) throws IOException {
        return Folders.children(folder).stream()
                .map(path -> path.getFileName().toString())
                .filter(JOB_ID.asMatchPredicate())
                .toList();
    }

    private Path scratch() {
        return root.resolve("scratch");
    }

    private static void createPrivately(Path folder) throws IOException {
        if (FileSystems.getDefault().supportedFileAttributeViews().contains("posix")) {
            Files.createDirectories(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwxr-x---")));
        } else {
            Files.createDirectories(folder);
        }
    }
}
