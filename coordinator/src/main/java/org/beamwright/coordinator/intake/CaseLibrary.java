package org.beamwright.coordinator.intake;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;
import org.beamwright.coordinator.service.Draft;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.Words;
import org.jspecify.annotations.Nullable;

/** The one folder whose cases a request may name. */
public final class CaseLibrary {
    private final @Nullable Path root;

    private CaseLibrary(@Nullable Path root) {
        this.root = root;
    }

    /** Returns the library of a service that has none, and refuses every path. */
    public static CaseLibrary none() {
        return new CaseLibrary(null);
    }

    public static CaseLibrary in(Path folder) {
        return new CaseLibrary(existingFolder(folder, "--cases"));
    }

    public boolean exists() {
        return root != null;
    }

    /** Copies a case. Links are followed only as long as they stay inside the library. */
    public void copy(String casePath, Draft draft) throws IOException {
        Path library = root;
        if (library == null) {
            throw new InputException(
                    "this service has no folder of cases to name; upload the case, or start serve with --cases");
        }
        Path source = resolve(library, casePath);
        Path base = Files.isDirectory(source) ? source : Objects.requireNonNull(source.getParent());
        try (Stream<Path> paths = Files.walk(source)) {
            for (Iterator<Path> each = paths.iterator(); each.hasNext(); ) {
                Path path = each.next();
                if (!Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                    add(
                            resolve(library, library.relativize(path).toString()),
                            base.relativize(path).toString(),
                            draft);
                }
            }
        } catch (AccessDeniedException | UncheckedIOException e) {
            throw new InputException(
                    "the service may not read all of " + Words.quote(casePath) + "; check its permissions", e);
        }
    }

    static Path existingFolder(Path folder, String option) {
        try {
            if (Files.isDirectory(folder)) {
                return folder.toRealPath();
            }
        } catch (IOException e) {
            throw new InputException(option + " " + folder + " cannot be read; check its permissions", e);
        }
        throw new InputException(option + " " + folder + " is not a folder; create it, or check the path");
    }

    private static void add(Path file, String name, Draft draft) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new InputException(
                    Words.quote(name) + " in the case is not an ordinary file; put the files themselves there");
        }
        try (InputStream in = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
            draft.add(name, in);
        }
    }

    /** What is outside and what is absent get the same answer, so that no request learns what lies outside. */
    private static Path resolve(Path library, String name) {
        InputException refusal = new InputException("there is no " + Words.quote(name)
                + " inside the service's --cases folder; give a path relative to it");
        try {
            Path named = library.resolve(name).normalize();
            Path real = named.startsWith(library) ? named.toRealPath() : named;
            if (real.startsWith(library) && !real.equals(library)) {
                return real;
            }
        } catch (IOException | InvalidPathException e) {
            refusal.addSuppressed(e);
        }
        throw refusal;
    }
}
