package org.beamwright.formats.beammodel;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.beamwright.core.InputException;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.BeamModelText;
import org.beamwright.formats.text.TextFile;
import org.beamwright.formats.text.Words;

/** The file that {@code commission} writes and {@code plan --beam-model} reads. It is JSON. */
public final class BeamModelFile {
    private static final long MAX_BYTES = 4 << 20;

    private BeamModelFile() {}

    public static BeamModel read(Path file) {
        String text = TextFile.read(file, MAX_BYTES);
        try {
            return BeamModelText.parse(text);
        } catch (InputException e) {
            throw new InputException(file + ": " + Words.printable(String.valueOf(e.getMessage())), e);
        }
    }

    /** Reading the file gives back the same model exactly. */
    public static void write(Path file, BeamModel model) {
        try {
            Files.writeString(file, BeamModelText.format(model));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + file + ": " + e.getMessage(), e);
        }
    }
}
