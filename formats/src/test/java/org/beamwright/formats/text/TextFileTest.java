package org.beamwright.formats.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFileTest {
    @Test
    void aStrayLegacyByteSpoilsNoOtherLetter() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write("Glândula ".getBytes(StandardCharsets.UTF_8));
        bytes.write("Œsophage é".getBytes(Charset.forName("windows-1252")));

        assertThat(TextFile.decode(bytes.toByteArray(), "mixed")).isEqualTo("Glândula Œsophage é");
    }

    @Test
    void wordsMatchHoweverTheirLettersAreComposed() {
        assertThat(Words.key("Ｇla\u0302ndula")).isEqualTo(Words.key("glândula"));
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1251, 1251, Сердце",
        "windows-1250, Windows-1250, Mícha_PRV_ř",
        "Shift_JIS, shift_jis, 脊髄",
        "GBK, gbk, 脊髓"
    })
    void aLegacyCodePageIsGuessedAloudOrReadAsNamed(String charset, String typed, String name) {
        byte[] bytes = ("name: " + name + "\n").getBytes(Charset.forName(charset));
        List<String> warnings = new ArrayList<>();
        TextEncoding named = new TextEncoding(Optional.of(TextEncoding.parse(typed)), true, warnings::add);
        assertThat(named.during(() -> TextFile.decode(bytes, "file"))).contains(name);
        assertThat(named.during(() -> TextFile.decode(name.getBytes(StandardCharsets.UTF_8), "file")))
                .isEqualTo(name);
        assertThat(warnings).isEmpty();
        String guessed =
                new TextEncoding(Optional.empty(), true, warnings::add).during(() -> TextFile.decode(bytes, "file"));
        assertThat(guessed).doesNotContain(name);
        assertThat(warnings).singleElement().asString().contains("file", "guessed", "--encoding");
    }
}
