package org.beamwright.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.beamwright.cli.plan.Call;
import org.beamwright.core.Outside;
import org.beamwright.formats.text.Json;

/** What the release left behind, and the means to run programs on it. */
final class Released {
    static final Path FOLDER = Outside.projectRoot().resolve("cli/src/test/release");
    static final Path FIRST = FOLDER.resolve("0.1.0");
    static final Path SECOND = FOLDER.resolve("0.2.0");
    /** Reads a file as it lies, with no part of Beamwright between. */
    static final ObjectMapper JSON = new ObjectMapper();

    private Released() {}

    /** Unpacks the files that a release's record-files had it write. */
    static void unpack(Path release, Path folder) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(release.resolve("files.zip")))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path path = folder.resolve(entry.getName());
                Files.createDirectories(entry.isDirectory() ? path : path.getParent());
                if (!entry.isDirectory()) {
                    Files.copy(zip, path);
                }
            }
        }
    }

    static JsonNode json(Path file) throws IOException {
        return JSON.readTree(file.toFile());
    }

    /** Runs a program to its end, and returns what it printed. */
    static String run(ProcessBuilder program) throws IOException, InterruptedException {
        Process process = program.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    /** Checks that every stored value, but for the keys left out, is in the opened one. That may have more. */
    static void assertHolds(Object opened, JsonNode stored, String... leftOut) {
        assertThat(stored.isContainerNode()).isTrue();
        assertHolds("", Json.tree(opened), stored, List.of(leftOut));
    }

    private static void assertHolds(String path, JsonNode opened, JsonNode stored, List<String> leftOut) {
        if (stored.isObject()) {
            stored.forEachEntry((key, value) -> {
                if (!leftOut.contains(key)) {
                    assertHolds(path + "/" + key, opened.path(key), value, List.of());
                }
            });
        } else if (stored.isArray()) {
            assertThat(opened.size()).as(path).isEqualTo(stored.size());
            for (int n = 0; n < stored.size(); n++) {
                assertHolds(path + "/" + n, opened.path(n), stored.get(n), List.of());
            }
        } else if (stored.isNumber()) {
            assertThat(opened.isNumber()).as("%s is a number", path).isTrue();
            assertThat(opened.asDouble()).as(path).isEqualTo(stored.asDouble());
        } else {
            assertThat(opened.asText()).as(path).isEqualTo(stored.asText());
        }
    }

    static String call(Object... arguments) {
        return call(List.of(0), arguments);
    }

    static String call(List<Integer> statuses, Object... arguments) {
        Call call = Call.of(arguments);
        assertThat(call.status()).as(call.err()).isIn(statuses);
        return call.out();
    }
}
