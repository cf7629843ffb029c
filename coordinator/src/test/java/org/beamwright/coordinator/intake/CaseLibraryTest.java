package org.beamwright.coordinator.intake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.beamwright.coordinator.service.Desk;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.coordinator.service.Submission;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaseLibraryTest {
    @TempDir
    Path folder;

    private CaseLibrary library;

    @BeforeEach
    void layOut() throws IOException {
        Path secret = Files.writeString(
                Files.createDirectories(folder.resolve("cases-private")).resolve("secret"), "outside");
        Path cases = Files.createDirectories(folder.resolve("cases"));
        Path shared = Files.writeString(cases.resolve("shared.csv"), "inside");
        Files.createSymbolicLink(Files.createDirectory(cases.resolve("good")).resolve("ct.csv"), shared);
        Files.createSymbolicLink(Files.createDirectory(cases.resolve("leaky")).resolve("ct.csv"), secret);
        Files.createSymbolicLink(cases.resolve("link"), secret.getParent());
        library = CaseLibrary.in(cases);
    }

    @Test
    void noPathOrLinkLeadsOutside() throws Exception {
        try (Desk desk = new Desk(folder.resolve("data"))) {
            for (String path : List.of(
                    "../cases-private",
                    folder + "/cases-private",
                    "link",
                    "link/secret",
                    "leaky",
                    "absent",
                    ".",
                    "a\0")) {
                assertThatThrownBy(() -> submit(desk, library, path), path)
                        .hasMessageContaining("inside the service's --cases folder");
            }
            assertThatThrownBy(() -> submit(desk, CaseLibrary.none(), "good"))
                    .hasMessageContaining("start serve with --cases");
            assertThat(Folders.files(folder.resolve("data"))).isEmpty();
        }
    }

    @Test
    void aLinkThatStaysInsideIsCopiedAsItsFile() throws Exception {
        try (Desk desk = new Desk(folder.resolve("data"))) {
            submit(desk, library, "good");
            assertThat(desk.nextStarted().assignment().casePath())
                    .hasFileName("ct.csv")
                    .hasContent("inside");
        }
    }

    private static void submit(Desk desk, CaseLibrary library, String path) throws IOException {
        desk.jobs()
                .submit(
                        Submission.of(JobStatus.Source.HTTP, JobRequest.getDefaultInstance(), path),
                        draft -> library.copy(path, draft));
    }
}
