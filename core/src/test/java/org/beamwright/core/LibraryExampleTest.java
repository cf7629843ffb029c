package org.beamwright.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryExampleTest {
    @Test
    void theManualsExampleMeetsItsCriteriaWithNoKafka(@TempDir Path folder) throws Exception {
        Matcher block = Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(Outside.projectRoot().resolve("docs/library.md")));
        assertThat(block.find()).isTrue();
        Path source = Files.writeString(folder.resolve("Example.java"), block.group(1));
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.matches(".*(kafka|protobuf)[^/]*\\.jar"))
                .collect(Collectors.joining(File.pathSeparator));

        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        classPath,
                        source.toString())
                .redirectErrorStream(true)
                .start();
        List<String> lines = java.inputReader(StandardCharsets.UTF_8).lines().toList();

        assertThat(java.waitFor()).as("%s", lines).isZero();
        assertThat(lines).filteredOn(line -> line.startsWith("gantry ")).hasSize(5);
        assertThat(lines).contains("PTV D95 >= 57 Gy: true", "Cord max <= 25 Gy: true", "Body max <= 69 Gy: true");
    }
}
