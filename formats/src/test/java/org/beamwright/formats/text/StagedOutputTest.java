package org.beamwright.formats.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.beamwright.core.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StagedOutputTest {
    @TempDir
    Path root;

    @Test
    void leavesNothingUnlessCommitted() {
        try (StagedOutput out = StagedOutput.open(root.resolve("a/b"), "plan.json")) {
            out.writeText("plan.json", "half");
        }
        assertThat(root).isEmptyDirectory();
    }

    @Test
    void replacesAnEarlierRunWholeAndKeepsOtherFiles() throws IOException {
        Path folder = root.resolve("a/b");
        try (StagedOutput out = StagedOutput.open(folder, "plan.json", "dicom")) {
            out.writeText("plan.json", "first");
            Files.writeString(Files.createDirectory(out.path("dicom")).resolve("CT1.dcm"), "slice");
            out.commit();
        }
        Files.writeString(folder.resolve("notes.txt"), "mine");
        write(folder, "other.csv", "by another command");
        try (StagedOutput out = StagedOutput.open(folder, "plan.json", "dicom")) {
            out.writeText("plan.json", "second");
            out.commit();
        }
        write(folder, "other.csv", "again");
        assertThat(folder.resolve("plan.json")).hasContent("second");
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder("plan.json", "notes.txt", "other.csv", ".beamwright-files");
    }

    @Test
    void refusesToReplaceWhatItDidNotWrite() throws IOException {
        Files.writeString(root.resolve("dose.csv"), "the reference dose");
        assertThatThrownBy(() -> StagedOutput.check(root, "dose.csv"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("dose.csv would be replaced");
        assertThatThrownBy(() -> StagedOutput.check(root.resolve("dose.csv/out")))
                .hasMessageContaining("is not a folder");
    }

    @Test
    void refusesToReplaceWhatTheUserChangedDuringTheRun() throws IOException {
        write(root, "plan.json", "first");
        try (StagedOutput out = StagedOutput.open(root, "plan.json")) {
            out.writeText("plan.json", "second");
            Files.writeString(root.resolve("plan.json"), "edited");
            assertThatThrownBy(out::commit).isInstanceOf(InputException.class);
        }
        assertThat(root.resolve("plan.json")).hasContent("edited");
    }

    private static void write(Path folder, String name, String text) {
        try (StagedOutput out = StagedOutput.open(folder, name)) {
            out.writeText(name, text);
            out.commit();
        }
    }
}
