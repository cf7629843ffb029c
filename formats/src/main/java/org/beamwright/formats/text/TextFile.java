package org.beamwright.formats.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;

/** Decodes users' text files, whichever editor or spreadsheet saved them. */
public final class TextFile {
    private static final int SNIFFED_BYTES = 512;

    private TextFile() {}

    /** Returns the file's text with no byte-order mark, "\n" for every line end, and plain spaces and minus signs. */
    public static String read(Path file, long maxBytes) {
        if (Files.isDirectory(file)) {
            throw new InputException(file + " is a folder; name a file");
        }
        int limit = (int) Math.min(maxBytes, Integer.MAX_VALUE - 16);
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(limit + 1);
            if (bytes.length > limit) {
                throw new InputException(
                        file + " is over the limit of " + size(limit) + "; check that it is the right file");
            }
            return decode(bytes, file.toString());
        } catch (NoSuchFileException e) {
            throw new InputException(file + " does not exist; check the path", e);
        } catch (AccessDeniedException e) {
            throw new InputException(file + " may not be read; check its permissions", e);
        } catch (IOException e) {
            throw new InputException(file + " cannot be read: " + e.getMessage(), e);
        }
    }

    /** Does the same for bytes that came another way, such as an upload. The source names them in messages. */
    public static String decode(byte[] bytes, String source) {
        Charset charset = charsetOf(bytes);
        String text;
        try {
            text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            if (!charset.equals(StandardCharsets.UTF_8) || startsWith(bytes, 0xEF, 0xBB, 0xBF)) {
                throw new InputException(
                        source + " is cut short or is not " + charset + " text; save it again as UTF-8", e);
            }
            text = TextEncoding.named()
                    .map(named -> inNamed(bytes, named, source))
                    .orElseGet(() -> withLegacyBytes(bytes, source));
        }
        if (text.indexOf('\0') >= 0) {
            throw new InputException(source + " is not a text file; export it as plain text, in UTF-8");
        }
        return tidy(text);
    }

    /**
     * Reads as Windows-1252 each byte that is not UTF-8, so one stray byte spoils no other letter. Digits and keywords are
     * the same in every legacy code page, so a wrong one can only misspell a name.
     */
    private static String withLegacyBytes(byte[] bytes, String source) {
        Charset legacy = Charset.forName("windows-1252");
        CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        int firstGuess = -1;
        while (utf8.decode(in, text, true).isError()) {
            firstGuess = firstGuess < 0 ? text.position() : firstGuess;
            text.put(new String(new byte[] {in.get()}, legacy));
        }
        String guessed = text.flip().toString();
        if (guessed.indexOf('\0') < 0) {
            TextEncoding.warnOfGuess(source, wordAt(guessed, firstGuess));
        }
        return guessed;
    }

    private static String wordAt(String text, int at) {
        IntPredicate inWord = n -> n >= 0
                && n < text.length()
                && Math.abs(n - at) < 30
                && (text.charAt(n) > 127 || Character.isLetterOrDigit(text.charAt(n)));
        int from = at;
        int to = at;
        while (inWord.test(from - 1)) {
            from--;
        }
        while (inWord.test(to)) {
            to++;
        }
        return text.substring(from, to);
    }

    private static String inNamed(byte[] bytes, Charset charset, String source) {
        try {
            return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            throw new InputException(
                    source + " is neither UTF-8 nor " + charset + " text; check --encoding, or save it as UTF-8", e);
        }
    }

    private static String tidy(String text) {
        return text.replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n')
                .replace("\uFEFF", "")
                .replace("\u200B", "")
                .replace("\u001A", "")
                .replace('\u00A0', ' ')
                .replace('\u202F', ' ')
                .replace('\u2212', '-');
    }

    private static Charset charsetOf(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32");
        }
        if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
            return StandardCharsets.UTF_16;
        }
        // With no mark, UTF-16 shows itself by the zero beside each Latin character.
        int sniffed = Math.min(bytes.length, SNIFFED_BYTES);
        int[] zeros = new int[2];
        for (int n = 0; n < sniffed; n++) {
            zeros[n % 2] += bytes[n] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > sniffed / 4) {
            return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
        }
        return StandardCharsets.UTF_8;
    }

    private static boolean startsWith(byte[] bytes, int... mark) {
        return bytes.length >= mark.length
                && IntStream.range(0, mark.length).allMatch(n -> (bytes[n] & 0xFF) == mark[n]);
    }

    private static String size(long bytes) {
        return bytes >= 1 << 20 ? (bytes >> 20) + " MB" : bytes + " bytes";
    }
}
