package org.beamwright.coordinator.service;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.beamwright.proto.Payload;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.v1.JobOrder;
import org.beamwright.proto.v1.JobTrace;
import org.jspecify.annotations.Nullable;

/** The cases and plans on disk: {@code jobs/ID/} holds a job, and {@code scratch/} what is not yet whole. */
public final class JobStore {
    static final int VERSION = 1;
    static final String CASE = "case";
    static final String ORDER = "order.pb";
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
        Path path = job(id).resolve(CASE);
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

    /** Deletes job folders that the journal does not know, but only old ones: it may be the journal that was lost. */
    void deleteStrays(Predicate<String> known, Instant before) throws IOException {
        for (Path path : Folders.children(jobs())) {
            String id = path.getFileName().toString();
            if (JOB_ID.matcher(id).matches()
                    && !known.test(id)
                    && Files.getLastModifiedTime(path).toInstant().isBefore(before)) {
                Folders.delete(path);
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
