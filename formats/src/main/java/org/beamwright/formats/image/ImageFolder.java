package org.beamwright.formats.image;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;

/** The images of a case's folder: its CT, and the masks beside it or in folders below. */
@Internal
public final class ImageFolder {
    private static final int MAX_FILES = 20_000;
    private static final int MAX_DEPTH = 3;

    /** A folder with this file holds Beamwright's own output. */
    private static final String OUTPUT_MARK = ".beamwright-files";

    private ImageFolder() {}

    /** Returns whether the folder has a NIfTI or NRRD file named "ct". */
    public static boolean isCase(Path folder) {
        return Files.isDirectory(folder) && !cts(folder).isEmpty();
    }

    /** Returns the files in the folder and those a few levels below it, but no hidden ones and none of an earlier run's. */
    public static List<Path> files(Path folder) {
        List<Path> files = new ArrayList<>();
        add(folder, 0, files);
        return files;
    }

    static ImageFile ct(Path folder) {
        List<ImageFile> cts = cts(folder);
        if (cts.size() != 1) {
            throw new InputException(folder + " must have one CT, and has "
                    + (cts.isEmpty()
                            ? "none"
                            : cts.stream().map(ImageFile::name).collect(Collectors.joining(" and ")))
                    + "; keep one ct.nii.gz or ct.nrrd");
        }
        return cts.get(0);
    }

    static List<Path> list(Path folder) {
        try (Stream<Path> children = Files.list(folder)) {
            return children.filter(child -> !child.getFileName().toString().matches("(?s)\\..*|__MACOSX"))
                    .limit(MAX_FILES + 1)
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw new InputException(folder + " cannot be listed; check its permissions", e);
        }
    }

    private static List<ImageFile> cts(Path folder) {
        return list(folder).stream()
                .filter(ImageFile::isImage)
                .map(ImageFile::new)
                .filter(image -> image.stem().equalsIgnoreCase("ct"))
                .toList();
    }

    private static void add(Path folder, int depth, List<Path> files) {
        for (Path child : list(folder)) {
            if (files.size() >= MAX_FILES) {
                throw new InputException(
                        folder + " holds more than the limit of " + MAX_FILES + " files; name a folder with one case");
            }
            if (Files.isRegularFile(child)) {
                files.add(child);
            } else if (Files.isDirectory(child)
                    && depth < MAX_DEPTH
                    && !Files.exists(child.resolve(OUTPUT_MARK))
                    && !isCase(child)) {
                add(child, depth + 1, files);
            }
        }
    }
}
