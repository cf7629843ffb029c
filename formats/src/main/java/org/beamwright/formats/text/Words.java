package org.beamwright.formats.text;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Matches and quotes the words that users type. */
public final class Words {
    private static final int LONGEST_QUOTE = 60;

    private Words() {}

    /** Returns the word without its letter case, spaces and punctuation, so that "Spinal_Cord" equals "spinalcord". */
    public static String key(String word) {
        return Normalizer.normalize(word, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N}]", "");
    }

    /** Returns users' text fit for a message: in quotes, short and with no control characters. */
    public static String quote(String text) {
        String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
        return '"' + printable(shown) + '"';
    }

    /** Returns the text without the characters that would steer a terminal. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }

    /** Returns the mend for an unknown word: the nearest known one if it is near, and otherwise all of them. */
    public static String suggest(String word, Collection<String> known) {
        String typed = key(word.substring(0, Math.min(word.length(), LONGEST_QUOTE)));
        return known.stream()
                .min(Comparator.comparingInt(candidate -> edits(typed, key(candidate))))
                .filter(nearest -> edits(typed, key(nearest)) <= Math.max(2, typed.length() / 3))
                .map(nearest -> "did you mean " + quote(nearest) + "?")
                .orElseGet(() -> "use one of: " + String.join(", ", known));
    }

    private static int edits(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
