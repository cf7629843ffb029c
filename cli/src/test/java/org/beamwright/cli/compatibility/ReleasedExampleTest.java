package org.beamwright.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import org.beamwright.cli.JavaProcess;
import org.junit.jupiter.api.Test;

class ReleasedExampleTest {
    @Test
    void theReleasesLibraryExampleRunsUnchanged() throws Exception {
        String output = Released.run(
                JavaProcess.of(Released.FIRST.resolve("Example.java").toString()));

        assertThat(output.lines())
                .filteredOn(line -> line.startsWith("gantry "))
                .hasSize(5);
        assertThat(output.lines())
                .contains("PTV D95 >= 57 Gy: true", "Cord max <= 25 Gy: true", "Body max <= 69 Gy: true");
    }
}
