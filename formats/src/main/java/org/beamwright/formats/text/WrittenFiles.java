package org.beamwright.formats.text;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.beamwright.core.InputException;

/** The list, in sha256sum's format, by which a later run tells the files that we wrote from the user's. */
final class WrittenFiles {
    static final String LIST = ".beamwright-files";
    private static final String HEADING = "# Files written by Beamwright; list version 1";
    private static final int PATH_COLUMN = 66;
    private static final int MAX_BYTES = 16 << 20;

    private final Path folder;
    private final Set<String> lines;

    private WrittenFiles(Path folder, Set<String> lines) {
        this.folder = folder;
        this.lines = lines;
    }

    static WrittenFiles of(Path folder) {
        Path list = folder.resolve(LIST);
        String text = Files.isRegularFile(list) ? TextFile.read(list, MAX_BYTES) : "";
        return new WrittenFiles(
                folder, text.lines().filter(line -> line.length() > PATH_COLUMN).collect(Collectors.toSet()));
    }

    void requireOurs(List<String> names) throws IOException {
        for (String name : names) {
            for (Path file : filesUnder(folder.resolve(name))) {
                if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) || !lines.contains(line(folder, file))) {
                    throw new InputException(
                            file
                                    + " would be replaced, but Beamwright did not write it or it has been changed since; move it, or choose another folder");
                }
            }
        }
    }

    /** Writes the new list among the staged files: this one, with the staged files in place of those of the names. */
    void writeReplacing(List<String> names, Path staged) throws IOException {
        List<String> updated = new ArrayList<>(List.of(HEADING));
        lines.stream().filter(line -> !isUnder(names, line)).sorted().forEach(updated::add);
        for (Path file : filesUnder(staged)) {
            String line = line(staged, file);
            if (!isUnder(names, line)) {
                throw new IllegalStateException(file.getFileName() + " is not among the output's names");
            }
            updated.add(line);
        }
        Files.write(staged.resolve(LIST), updated);
    }

    private static boolean isUnder(List<String> names, String line) {
        return names.contains(line.substring(PATH_COLUMN).split("/", -1)[0]);
    }

    private static List<Path> filesUnder(Path path) throws IOException {
        if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            return List.of();
        }
        try (Stream<Path> paths = Files.walk(path)) {
            return paths.filter(file -> !Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS))
                    .sorted()
                    .toList();
        }
    }

    private static String line(Path root, Path file) throws IOException {
        try (DigestInputStream in =
                new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
            in.transferTo(OutputStream.nullOutputStream());
            return HexFormat.of().formatHex(in.getMessageDigest().digest()) + "  "
                    + root.relativize(file).toString().replace('\\', '/');
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
