package org.beamwright.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.beamwright.cli.JavaProcess;
import org.beamwright.core.Outside;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
    private static final Path ROOT = Outside.projectRoot();

    @Test
    @Timeout(900)
    void everyExampleRunsInAnEmptyFolder(@TempDir Path folder) throws Exception {
        Stream.of("bash", "curl", "openssl", "plastimatch", "tar").forEach(Outside::tool);
        Path work = Files.createDirectory(folder.resolve("work"));
        Files.createSymbolicLink(work.resolve("examples"), ROOT.resolve("examples"));
        Path log = folder.resolve("log");
        Process examples = Examples.java(Examples.class, List.of(ROOT.toString()), JavaProcess.compilerFor("worker"))
                .directory(work.toFile())
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(examples.waitFor()).as(() -> Manual.text(log)).isZero();
        } finally {
            examples.descendants().forEach(ProcessHandle::destroyForcibly);
            examples.destroyForcibly();
        }
        assertThat(Stream.of("demo-out/report.html", "lung-plan/verification.json", "check/report.html", "linac.html")
                        .map(work::resolve))
                .allMatch(Files::exists);
    }

    @Test
    void theReadmeListsEveryPageAndNoExampleOutsideTheBenchmarksNeedsOtherData() throws IOException {
        try (Stream<Path> files = Files.list(ROOT.resolve("docs"))) {
            assertThat(Manual.pages(ROOT))
                    .containsAll(files.filter(file -> file.toString().endsWith(".md"))
                            .toList());
        }
        assertThat(Manual.pages(ROOT).stream()
                        .filter(page -> !Manual.isBenchmarks(page))
                        .flatMap(page -> Manual.blocks(page).stream()))
                .noneMatch(block ->
                        block.text().contains("../shared") || block.language().isEmpty());
    }

    @Test
    void everyLinkLeadsToAFileAndAHeading() {
        assertThat(Manual.pages(ROOT).stream()
                        .flatMap(page -> Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)")
                                .matcher(Manual.text(page))
                                .results()
                                .filter(link -> !leadsSomewhere(
                                        link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1)),
                                        link.group(2)))
                                .map(link -> page.getFileName() + link.group())))
                .isEmpty();
    }

    private static boolean leadsSomewhere(Path file, String anchor) {
        return Files.exists(file)
                && (anchor.isEmpty()
                        || Manual.text(file)
                                .lines()
                                .filter(line -> line.startsWith("#"))
                                .anyMatch(heading -> heading.toLowerCase(Locale.ROOT)
                                        .replaceAll("^#+ |[^\\w -]", "")
                                        .replace(' ', '-')
                                        .equals(anchor)));
    }
}
