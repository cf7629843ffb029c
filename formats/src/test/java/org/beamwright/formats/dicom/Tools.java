package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.beamwright.core.Outside;

/** Runs the outside programs that the tests check against, and handles files for them. */
public final class Tools {
    private Tools() {}

    /** Returns all that the program printed. It must succeed. */
    public static String run(Path program, Object... arguments) throws Exception {
        List<String> command = Stream.concat(Stream.of(program), Arrays.stream(arguments))
                .map(Object::toString)
                .toList();
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as("%s%n%s", command, output).isZero();
        return output;
    }

    /** Runs a dcmtk command, such as "dcmconv +tb", from one file to another. */
    static Path transcode(String command, Path from, Path to) throws Exception {
        List<String> words = List.of(command.split(" ", -1));
        run(
                Outside.tool(words.get(0)),
                Stream.concat(words.stream().skip(1), Stream.of(from, to)).toArray());
        return to;
    }

    static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    static Path zip(Path folder, Path archive) throws IOException {
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(archive))) {
            for (Path file : files(folder)) {
                out.putNextEntry(new ZipEntry("export/" + file.getFileName()));
                Files.copy(file, out);
            }
        }
        return archive;
    }
}
