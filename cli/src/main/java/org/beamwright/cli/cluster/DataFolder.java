package org.beamwright.cli.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.beamwright.core.InputException;

/** The folder of one broker, locked against a second. A temporary one does not outlive its process for long. */
final class DataFolder {
    private static final String TEMPORARY = "beamwright-broker-";
    private static final String LOCK = "beamwright-broker.lock";
    private static final String LOGS = "kafka";
    private static final String LOGIN = "client.properties";
    private static final long NEEDED_BYTES = 32 << 20;
    /** Closing any channel to a file drops this process's lock on it, so we never open one of ours twice. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final FileChannel lock;
    private final boolean temporary;

    private DataFolder(Path path, FileChannel lock, boolean temporary) {
        this.path = path;
        this.lock = lock;
        this.temporary = temporary;
    }

    /** Makes a folder that only this user can read, and removes those that killed processes have left. */
    static DataFolder temporary(Path parent) {
        try {
            Path path = Files.createTempDirectory(parent, TEMPORARY).toRealPath();
            sweep(path);
            return claim(path, true, "temporary");
        } catch (IOException e) {
            throw new IllegalStateException(
                    "cannot make a folder for the embedded broker in " + parent + " (" + e
                            + "); choose another with JAVA_OPTS=-Djava.io.tmpdir=DIR",
                    e);
        }
    }

    /** The role, such as "broker 2 of 3", must be the one that the folder was first used for. */
    static DataFolder lasting(Path path, String role) {
        try {
            Path real = Files.createDirectories(path).toRealPath();
            closeToOthers(real);
            return claim(real, false, role);
        } catch (IOException e) {
            throw new InputException(
                    "cannot use " + path + " for the broker's data (" + e + "); give a folder that you can write to",
                    e);
        }
    }

    Path logs() {
        return path.resolve(LOGS);
    }

    /** Leaves the settings with which the folder's owner can connect further workers. An open broker has none. */
    void keepLogin(Map<String, String> clientProperties) {
        if (clientProperties.isEmpty()) {
            return;
        }
        try {
            // A temporary file is closed to others from its first moment.
            Path fresh = Files.createTempFile(path, LOGIN, "");
            Files.write(
                    fresh,
                    new TreeMap<>(clientProperties)
                            .entrySet().stream().map(Object::toString).toList());
            Files.move(fresh, path.resolve(LOGIN), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Says why the broker can no longer use the folder, as far as the folder shows. */
    String trouble() {
        long free = path.toFile().getUsableSpace();
        String mend = temporary
                ? "free some space, or choose another disk with JAVA_OPTS=-Djava.io.tmpdir=DIR"
                : "free some space and start it again";
        return Files.isDirectory(path) && free < NEEDED_BYTES
                ? "the disk of " + path + " is full (" + (free >> 20) + " MB free); " + mend
                : "it cannot write to " + path + "; check that disk and any quota on it";
    }

    void release() {
        if (temporary) {
            delete(path);
        }
        try {
            lock.close();
        } catch (IOException endsWithTheProcess) {
            // Nothing was written through it that matters now.
        }
        HELD.remove(path);
    }

    /** The topics hold densities and masks. Of a folder that has other things in it too, only Kafka's part is closed. */
    private static void closeToOthers(Path folder) throws IOException {
        if (!folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            return;
        }
        boolean oursAlone;
        try (Stream<Path> children = Files.list(folder)) {
            oursAlone = children.allMatch(child ->
                    Set.of(LOCK, LOGS, LOGIN).contains(child.getFileName().toString()));
        }
        // A mounted volume often belongs to root, and then only what we make in it can be closed.
        boolean owned = Files.getOwner(folder).equals(Files.getOwner(Files.createDirectories(folder.resolve(LOGS))));
        Files.setPosixFilePermissions(
                oursAlone && owned ? folder : folder.resolve(LOGS), PosixFilePermissions.fromString("rwx------"));
    }

    private static DataFolder claim(Path path, boolean temporary, String role) throws IOException {
        FileChannel lock = tryLock(path)
                .orElseThrow(() -> new InputException(
                        "another broker is using " + path + "; stop it, or give this one its own folder"));
        DataFolder folder = new DataFolder(path, lock, temporary);
        try {
            folder.requireUsableAs(role);
            return folder;
        } catch (IOException | RuntimeException e) {
            folder.release();
            throw e;
        }
    }

    private void requireUsableAs(String role) throws IOException {
        if (path.toString().contains(",")) {
            throw new InputException(
                    "Kafka cannot keep its data in " + path + ", whose path has a comma; choose another folder");
        }
        if (path.toFile().getUsableSpace() < NEEDED_BYTES) {
            throw new IllegalStateException("the broker cannot start: " + trouble());
        }
        ByteBuffer text = ByteBuffer.allocate(100);
        lock.read(text, 0);
        String earlier = StandardCharsets.UTF_8.decode(text.flip()).toString();
        if (!earlier.equals(role) && Files.exists(logs().resolve("meta.properties")) && !earlier.isEmpty()) {
            throw new InputException(path + " holds the data of " + earlier + ", not of " + role
                    + "; start it as before, or give a new folder");
        }
        lock.truncate(0).write(StandardCharsets.UTF_8.encode(role), 0);
    }

    private static Optional<FileChannel> tryLock(Path folder) throws IOException {
        if (!HELD.add(folder)) {
            return Optional.empty();
        }
        boolean locked = false;
        try {
            FileChannel channel = FileChannel.open(
                    folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
            locked = channel.tryLock() != null;
            if (!locked) {
                channel.close();
            }
            return locked ? Optional.of(channel) : Optional.empty();
        } finally {
            if (!locked) {
                HELD.remove(folder);
            }
        }
    }

    private static void sweep(Path ours) throws IOException {
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(ours.getParent(), TEMPORARY + "*")) {
            for (Path folder : folders) {
                try {
                    // The role is written under the lock, so a folder that is only just being claimed has none.
                    if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
                            && Files.getOwner(folder).equals(Files.getOwner(ours))
                            && Files.size(folder.resolve(LOCK)) == "temporary".length()) {
                        tryLock(folder).ifPresent(lock -> new DataFolder(folder, lock, true).release());
                    }
                } catch (IOException notOursOrGone) {
                    // It is left for its owner.
                }
            }
        }
    }

    /** A broker that is still running may add a file meanwhile, so one pass is not always enough. */
    private static void delete(Path folder) {
        for (int pass = 0; pass < 5 && Files.exists(folder); pass++) {
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> file.toFile().delete());
            } catch (IOException | UncheckedIOException changedMeanwhile) {
                // The next pass sees it as it is.
            }
        }
    }
}
