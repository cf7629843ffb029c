package org.beamwright.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class TerminalProgressTest {
    private final StringWriter text = new StringWriter();
    private long seconds;

    @Test
    void aLogGetsFewLinesWithTheTimeLeftAtTheRateSinceTheFirstResult() {
        search(false);

        assertThat(text.toString().lines())
                .containsExactly(
                        "searching beams",
                        "  1 of at most 10 beam sets, best 99",
                        "  4 of at most 10 beam sets, best 96, about 12 s left",
                        "  5 of at most 10 beam sets, best 95");
    }

    @Test
    void aTerminalGetsOneLineThatIsRedrawn() {
        search(true);

        assertThat(text.toString().split(System.lineSeparator(), -1)).hasSize(3);
        assertThat(text.toString()).contains("\r\033[K  2 of at most 10 beam sets, best 98, about 16 s left\r");
    }

    @Test
    void theTimeLeftKeepsToTheLimitAndASilentStageShowsItsAge() {
        try (TerminalProgress progress =
                new TerminalProgress(new PrintWriter(text), "", true, () -> false, () -> seconds * 1_000_000_000)) {
            progress.limitSearch(30);
            progress.stage("searching beams");
            progress.evaluated(1, 1000, 5, 5);
            seconds = 10;
            progress.evaluated(2, 1000, 5, 5);
            progress.stage("optimising");
            seconds = 17;
            progress.tick();
        }
        assertThat(text.toString()).contains("about 20 s left").endsWith("  7 s\r\033[K");
    }

    private void search(boolean redraws) {
        try (TerminalProgress progress =
                new TerminalProgress(new PrintWriter(text), "", redraws, () -> false, () -> seconds * 1_000_000_000)) {
            progress.stage("searching beams");
            for (int n = 1; n <= 5; n++) {
                seconds = 60 + 2L * n;
                progress.evaluated(n, 10, 100, 100 - n);
            }
        }
    }
}
