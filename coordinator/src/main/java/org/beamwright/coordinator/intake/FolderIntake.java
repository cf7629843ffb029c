package org.beamwright.coordinator.intake;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.coordinator.service.Intake;
import org.beamwright.coordinator.service.Jobs;
import org.beamwright.core.InputException;
import org.beamwright.proto.v1.JobStatus;

/** Plans what is dropped into a folder, and never changes those files. It looks rather than listens, because a network share sends no events. */
public final class FolderIntake implements Intake, Reception.Archive {
    /** The subfolder that plans go to. */
    static final String OUTPUT = "beamwright";

    private static final int MAX_FILES = 200_000;
    private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(2);

    /** A damaged file is DICOM that cannot be read, or not yet. */
    private record Seen(
            long bytes, FileTime modified, Instant changed, Optional<Instance> instance, Optional<String> damage) {}

    private final Path root;
    private final Duration settle;
    private final Clock clock;
    private final Reception reception;
    private Map<Path, Seen> seen = Map.of();
    private Instant nextLook = Instant.MIN;
    private Instant lastChange = Instant.MIN;
    private boolean upToDate;
    private volatile List<Waiting> waiting = List.of();

    /** A case is taken once none of its files has changed for the settling time. */
    public FolderIntake(Path folder, Rules rules, Duration settle, Clock clock) {
        root = folder;
        this.settle = settle;
        this.clock = clock;
        reception = new Reception(JobStatus.Source.FOLDER, rules, this);
    }

    /** Returns the folder's real path, or refuses one that cannot be watched and written to. */
    public static Path checked(Path folder) {
        Path real = CaseLibrary.existingFolder(folder, "--watch");
        if (!Files.isWritable(real)) {
            throw new InputException("plans cannot be stored back in --watch " + folder
                    + "; give the service permission to write there");
        }
        return real;
    }

    @Override
    public void poll(Jobs jobs) throws IOException {
        try {
            if (!clock.instant().isBefore(nextLook)) {
                look();
                receive(jobs);
                nextLook = clock.instant().plus(Collections.min(List.of(BETWEEN_LOOKS, settle)));
            }
        } finally {
            reception.storeBack(jobs);
        }
    }

    @Override
    public List<Waiting> waiting() {
        return waiting;
    }

    @Override
    public InputStream open(Instance instance) throws IOException {
        return Files.newInputStream(root.resolve(instance.handle()), LinkOption.NOFOLLOW_LINKS);
    }

    @Override
    public void store(String jobId, List<Path> files) throws IOException {
        Path output = root.resolve(OUTPUT);
        if (Files.isSymbolicLink(output)) {
            throw new IOException(output + " is a link, which could lead anywhere; make it a folder");
        }
        if (Files.isDirectory(output.resolve(jobId))) {
            return;
        }
        Path staging = output.resolve("." + jobId);
        Folders.delete(staging);
        Files.createDirectories(staging);
        for (Path file : files) {
            Files.copy(file, staging.resolve(file.getFileName()));
        }
        Folders.flush(staging);
        Folders.rename(staging, output.resolve(jobId));
    }

    private void receive(Jobs jobs) throws IOException {
        if (upToDate) {
            return;
        }
        Instant quietSince = clock.instant().minus(settle);
        List<Instance> arrived =
                seen.values().stream().flatMap(file -> file.instance().stream()).toList();
        // A file that cannot be read yet may turn out to belong to the case beside it.
        Set<Path> unsettled = new HashSet<>();
        seen.forEach((path, file) -> {
            if (file.changed().isAfter(quietSince)) {
                unsettled.add(file.instance().isPresent() ? path : path.getParent());
            }
        });
        List<Waiting> found = new ArrayList<>(reception.receive(
                arrived,
                files -> files.stream()
                        .map(file -> root.resolve(file.handle()))
                        .noneMatch(path -> unsettled.contains(path) || unsettled.contains(path.getParent())),
                jobs));
        seen.forEach((path, file) -> file.damage()
                .ifPresent(why -> found.add(new Waiting(root.relativize(path).toString(), why))));
        waiting = List.copyOf(found);
        upToDate = !lastChange.isAfter(quietSince);
    }

    private void look() throws IOException {
        if (!Files.isDirectory(root)) {
            throw new IOException("the watched folder " + root + " is gone");
        }
        Map<Path, Seen> now = new TreeMap<>();
        Files.walkFileTree(root, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                return folder.equals(root) || !isHidden(folder)
                        ? FileVisitResult.CONTINUE
                        : FileVisitResult.SKIP_SUBTREE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                if (attributes.isRegularFile() && !isHidden(file)) {
                    now.put(file, examine(file, attributes));
                }
                if (now.size() > MAX_FILES) {
                    throw new IOException(
                            "the watched folder has over " + MAX_FILES + " files; remove the cases that are planned");
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException failure) {
                if (!(failure instanceof NoSuchFileException)) {
                    now.put(
                            file,
                            new Seen(
                                    0,
                                    FileTime.fromMillis(0),
                                    Instant.MIN,
                                    Optional.empty(),
                                    Optional.of("it cannot be read; check its permissions")));
                }
                return FileVisitResult.CONTINUE;
            }
        });
        if (!now.equals(seen)) {
            seen = now;
            lastChange = clock.instant();
            upToDate = false;
        }
    }

    private Seen examine(Path file, BasicFileAttributes attributes) {
        Seen before = seen.get(file);
        boolean same = before != null
                && before.bytes() == attributes.size()
                && before.modified().equals(attributes.lastModifiedTime());
        // Mending a file's permissions changes neither its size nor its time.
        if (before != null && same && before.damage().isEmpty()) {
            return before;
        }
        Instant changed = before != null && same ? before.changed() : clock.instant();
        try {
            return new Seen(
                    attributes.size(),
                    attributes.lastModifiedTime(),
                    changed,
                    InstanceReader.read(file, root.relativize(file).toString(), attributes.size()),
                    Optional.empty());
        } catch (InputException | UncheckedIOException e) {
            return new Seen(
                    attributes.size(),
                    attributes.lastModifiedTime(),
                    changed,
                    Optional.empty(),
                    Optional.of(String.valueOf(e.getMessage())));
        }
    }

    private static boolean isHidden(Path path) {
        String name = path.getFileName().toString();
        return name.startsWith(".") || name.equals("__MACOSX");
    }
}
