package org.beamwright.formats.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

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
}
