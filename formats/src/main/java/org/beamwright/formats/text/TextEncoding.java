package org.beamwright.formats.text;

import java.nio.charset.Charset;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;

/**
 * The code page of text that is not Unicode and does not name its own. It holds for a stretch of work on one thread, so that every reader of
 * text follows it and none can guess in silence.
 */
@Internal
public final class TextEncoding {
    private static final ThreadLocal<TextEncoding> CURRENT = ThreadLocal.withInitial(() -> new TextEncoding(
            Optional.empty(),
            false,
            warning -> System.getLogger(TextEncoding.class.getName()).log(System.Logger.Level.WARNING, warning)));

    private final Optional<Charset> named;
    private final boolean hasOption;
    private final Consumer<String> warnings;

    /** Takes the code page that the user named, and whether the command has the option that names one. */
    public TextEncoding(Optional<Charset> named, boolean hasOption, Consumer<String> warnings) {
        this.named = named;
        this.hasOption = hasOption;
        this.warnings = warnings;
    }

    /** Returns the code page that the user named for the work on this thread. */
    public static Optional<Charset> named() {
        return CURRENT.get().named;
    }

    /** Takes any name that Java knows, and a bare number such as 1251. */
    public static Charset parse(String name) {
        try {
            return Charset.forName(name.strip().matches("\\d+") ? "cp" + name.strip() : name.strip());
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "--encoding " + Words.quote(name)
                            + " is no known encoding; name one like windows-1250, windows-1251, Shift_JIS or GBK",
                    e);
        }
    }

    /** Says that a source was read as Windows-1252, with a word that shows whether that was right. */
    public static void warnOfGuess(String source, String word) {
        TextEncoding current = CURRENT.get();
        current.warnings.accept(source + " is not UTF-8, so its encoding was guessed as Windows-1252, which gives "
                + Words.quote(word) + "; if that is wrong, "
                + (current.hasOption
                        ? "name the encoding with --encoding, such as --encoding windows-1251"
                        : "save the file as UTF-8"));
    }

    /** Does the work with this encoding in force. */
    public <T> T during(Supplier<T> work) {
        TextEncoding outer = CURRENT.get();
        CURRENT.set(this);
        try {
            return work.get();
        } finally {
            CURRENT.set(outer);
        }
    }
}
