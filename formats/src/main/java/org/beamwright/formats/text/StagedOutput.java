package org.beamwright.formats.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.beamwright.core.InputException;

/**
 * Writes a set of files into a folder whole or not at all. Files are made in a hidden staging folder and moved into place
 * by {@link #commit}. An earlier run's files of the same names are replaced; any other file is never touched.
 */
public final class StagedOutput implements AutoCloseable {
    private final Path folder;
    private final List<String> names;
    private final Path staging;
    private final Thread atExit = new Thread(this::discard);

    private StagedOutput(Path folder, List<String> names, Path staging) {
        this.folder = folder;
        this.names = names;
        this.staging = staging;
    }

    /**
     * Refuses now, with nothing written, what {@link #open} would refuse after the work.
     *
     * @param names the files and subfolders that the output consists of. Those of an earlier run go, even if this run does not write them
     */
    public static void check(Path folder, String... names) {
        Path existing = nearestExisting(folder);
        if (!Files.isDirectory(existing)) {
            throw new InputException(
                    "cannot write to " + folder + ": " + existing + " is not a folder; choose another place");
        }
        if (!Files.isWritable(existing)) {
            throw new InputException(
                    "cannot write to " + folder + ": no permission for " + existing + "; choose another place");
        }
        try {
            WrittenFiles.of(folder).requireOurs(List.of(names));
        } catch (IOException e) {
            throw new InputException(
                    "cannot look into " + folder + ": " + e.getMessage() + "; choose another place", e);
        }
    }

    public static StagedOutput open(Path folder, String... names) {
        check(folder, names);
        Path staging = nearestExisting(folder).resolve(".beamwright-staging-" + UUID.randomUUID());
        try {
            Files.createDirectories(staging.resolve("new"));
        } catch (IOException e) {
            throw new InputException("cannot write to " + folder + ": " + e.getMessage() + "; choose another place", e);
        }
        StagedOutput output = new StagedOutput(folder, List.of(names), staging);
        Runtime.getRuntime().addShutdownHook(output.atExit);
        return output;
    }

    /** Returns the folder in which to write the named files. */
    public Path directory() {
        return staging.resolve("new");
    }

    public Path path(String name) {
        return directory().resolve(name);
    }

    public void writeText(String name, String text) {
        try {
            Files.writeString(path(name), text);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Moves what was written into the folder. A signal to exit waits for it. */
    public synchronized void commit() {
        try {
            WrittenFiles earlier = WrittenFiles.of(folder);
            earlier.requireOurs(names);
            earlier.writeReplacing(names, directory());
            if (Files.exists(folder)) {
                swapIn();
            } else {
                Path target = folder.toAbsolutePath().normalize();
                Files.createDirectories(target.getParent());
                Files.move(directory(), target, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Removes the staging folder, and with it all that was not committed. */
    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(atExit);
        } catch (IllegalStateException exiting) {
            return;
        }
        discard();
    }

    private synchronized void discard() {
        if (!Files.exists(staging)) {
            return;
        }
        try (Stream<Path> paths = Files.walk(staging)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** The old files all leave before the new ones come, so that no reader finds a mixture of two runs. */
    private void swapIn() throws IOException {
        List<String> all =
                Stream.concat(Stream.of(WrittenFiles.LIST), names.stream()).toList();
        Path old = Files.createDirectory(staging.resolve("old"));
        Deque<Path[]> moved = new ArrayDeque<>();
        try {
            moveAll(all, folder, old, moved);
            moveAll(all, directory(), folder, moved);
        } catch (IOException e) {
            for (Path[] move : moved) {
                Files.move(move[1], move[0]);
            }
            throw e;
        }
    }

    private static void moveAll(List<String> names, Path from, Path to, Deque<Path[]> moved) throws IOException {
        for (String name : names) {
            if (Files.exists(from.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                Files.move(from.resolve(name), to.resolve(name));
                moved.push(new Path[] {from.resolve(name), to.resolve(name)});
            }
        }
    }

    private static Path nearestExisting(Path folder) {
        Path path = folder.toAbsolutePath().normalize();
        while (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            path = Objects.requireNonNull(path.getParent());
        }
        return path;
    }

    private UncheckedIOException failure(IOException e) {
        return new UncheckedIOException("cannot write to " + folder + ": " + e.getMessage(), e);
    }
}
