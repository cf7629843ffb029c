package org.beamwright.cli.manual;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The manual's pages, in the order of the README's links. */
final class Manual {
    /** A fenced block, with any comment that stands right before it. */
    private static final Pattern BLOCK =
            Pattern.compile("(?:<!-- (?<note>[^\\n]*) -->\\s*)?```(?<language>\\w*)\\n(?<text>.*?)```", Pattern.DOTALL);

    record Block(String note, String language, String text) {}

    private Manual() {}

    static List<Path> pages(Path root) {
        Path readme = root.resolve("README.md");
        String contents = text(readme).split("## Manual", -1)[1];
        return Stream.concat(
                        Stream.of(readme),
                        Pattern.compile("\\((docs/[\\w-]+\\.md)")
                                .matcher(contents)
                                .results()
                                .map(link -> root.resolve(link.group(1)))
                                .distinct())
                .toList();
    }

    static List<Block> blocks(Path page) {
        List<Block> blocks = new ArrayList<>();
        for (Matcher block = BLOCK.matcher(text(page)); block.find(); ) {
            blocks.add(new Block(
                    Objects.requireNonNullElse(block.group("note"), ""), block.group("language"), block.group("text")));
        }
        return blocks;
    }

    static boolean isBenchmarks(Path page) {
        return page.endsWith("benchmarks.md");
    }

    static String text(Path page) {
        try {
            return Files.readString(page);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
