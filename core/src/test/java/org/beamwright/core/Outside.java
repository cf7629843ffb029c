package org.beamwright.core;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What tests need from outside the project. A missing thing skips the test on a user's machine and fails it in CI, but for the whole shared folder, which is no part of a clone. */
public final class Outside {
    private Outside() {}

    public static Path projectRoot() {
        return Path.of(System.getProperty("beamwright.root", ".."))
                .toAbsolutePath()
                .normalize();
    }

    /** Returns a file or folder under the shared folder beside the project. */
    public static Path shared(String relative) {
        Path folder = projectRoot().resolveSibling("shared");
        assumeTrue(Files.isDirectory(folder), "there is no ../shared");
        Path path = folder.resolve(relative);
        require(Files.exists(path), "../shared/" + relative + " is absent");
        return path;
    }

    /** Returns a program on the PATH. */
    public static Path tool(String name) {
        Optional<Path> found = onPath(name).findFirst();
        require(found.isPresent(), name + " is not installed");
        return found.orElseThrow();
    }

    /** Returns a Python that can import the module. */
    public static Path pythonWith(String module) {
        Optional<Path> found =
                onPath("python3").filter(python -> imports(python, module)).findFirst();
        require(found.isPresent(), "no python3 has " + module);
        return found.orElseThrow();
    }

    private static Stream<Path> onPath(String name) {
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable);
    }

    private static boolean imports(Path python, String module) {
        try {
            return new ProcessBuilder(python.toString(), "-c", "import " + module)
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException | InterruptedException e) {
            return false;
        }
    }

    private static void require(boolean present, String message) {
        if (!present && System.getenv("CI") != null) {
            throw new AssertionError(message + ", and CI must run every test");
        }
        assumeTrue(present, message);
    }
}
