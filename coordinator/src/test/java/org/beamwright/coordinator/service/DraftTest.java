package org.beamwright.coordinator.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.beamwright.core.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DraftTest {
    private static final int LIMIT = 1 << 20;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "../x",
                "a/../../x",
                "/x",
                "..\\x",
                "C:\\x",
                "a//b",
                "",
                "a\0b",
                "a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a"
            })
    void aNameThatLeadsOutIsRefusedAndNothingStays(String name) throws IOException {
        try (Draft draft = draft()) {
            assertThatThrownBy(() -> draft.add(name, bytes(new byte[1]))).isInstanceOf(InputException.class);
            assertThatThrownBy(() -> draft.addZip("a.zip", bytes(zip(new byte[1], Deflater.BEST_SPEED, name))))
                    .isInstanceOf(InputException.class);
        }
        assertThat(Folders.files(folder)).isEmpty();
    }

    @Test
    void aZipCountsByWhatItUnpacksTo() throws IOException {
        byte[] small = zip(new byte[LIMIT + 1], Deflater.BEST_COMPRESSION, "ct");
        assertThat(small.length).isLessThan(5000);
        try (Draft draft = draft()) {
            assertThatThrownBy(() -> draft.addZip("a.zip", bytes(small))).hasMessageContaining("limit of 1 MB");
        }
    }

    @Test
    void aZipThatIsCutShortOrDamagedIsRefused() throws IOException {
        byte[] whole = zip(new byte[1000], Deflater.NO_COMPRESSION, "ct");
        byte[] damaged = whole.clone();
        damaged[500] = 1;
        for (byte[] bad : List.of(Arrays.copyOf(whole, 600), damaged)) {
            try (Draft draft = draft()) {
                assertThatThrownBy(() -> draft.addZip("a.zip", bytes(bad))).hasMessageContaining("not a whole zip");
            }
        }
    }

    @Test
    void aZipFromAnySystemGivesTheCaseInsideItsWrapping() throws IOException {
        JobStore store = new JobStore(folder);
        try (Draft draft = new Draft(store, LIMIT)) {
            draft.addZip(
                    "a.zip",
                    bytes(zip(
                            new byte[1],
                            Deflater.BEST_SPEED,
                            "./pt/ct.csv",
                            "pt\\PTV.csv",
                            "__MACOSX/pt/._ct.csv",
                            ".DS_Store")));
            draft.become(store.job("id"));
        }
        assertThat(Folders.children(store.caseOf("id")))
                .extracting(path -> path.getFileName().toString())
                .containsExactly("PTV.csv", "ct.csv");
    }

    private Draft draft() throws IOException {
        return new Draft(new JobStore(folder), LIMIT);
    }

    private static InputStream bytes(byte[] bytes) {
        return new ByteArrayInputStream(bytes);
    }

    private static byte[] zip(byte[] content, int level, String... names) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(level);
            for (String name : names) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write(content);
            }
        }
        return bytes.toByteArray();
    }
}
