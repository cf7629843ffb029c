package org.beamwright.core.dose;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** What is known of a linac's beam: the source that Monte Carlo draws from, and the kernel that was fitted to its dose. */
public record BeamModel(String name, LinacSource source, PencilKernel kernel) {
    private static final class BuiltIn {
        static final BeamModel MODEL = load();

        private static BeamModel load() {
            try (InputStream in = Objects.requireNonNull(BeamModel.class.getResourceAsStream("6mv.json"))) {
                return BeamModelText.parse(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    public BeamModel {
        checkName(name);
    }

    /** Refuses a name that would not fit on one line of a file. */
    public static void checkName(String name) {
        Limits.require(
                name.matches("[^\\p{Cc}\"\\\\]{1,64}"),
                "a name of 1 to 64 characters, with no line break, double quote or backslash");
    }

    /** Returns a 6 MV beam for which 100 MU give 1 Gy at the peak of a 10 x 10 cm field at an SSD of 1000 mm. */
    public static BeamModel builtIn() {
        return BuiltIn.MODEL;
    }
}
