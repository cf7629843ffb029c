package org.beamwright.formats.html;

import java.util.List;
import java.util.Locale;

/** One set of points in a {@link Chart}. One with an empty name is left out of the legend. */
public record Series(Style style, String name, String colour, double[] x, double[] y) {
    /** How the points are drawn. */
    public enum Style {
        LINE,
        DASHED,
        POINTS,
        /** Bars centred on evenly spaced x, as in a histogram. */
        BARS
    }

    private static final List<String> COLOURS = List.of(
            "#2f7ed8", "#e8483f", "#1fa35c", "#e89a0c", "#a763e0", "#13aebd", "#e25fa8", "#8fae1b", "#b0764a",
            "#6a74f0", "#7f8c9a", "#0f8a7c");

    public Series {
        if (x.length != y.length) {
            throw new IllegalArgumentException("each x needs a y");
        }
    }

    /** Returns the nth of a cycle of colours that show on both white and black. */
    public static String colour(int n) {
        return COLOURS.get(n % COLOURS.size());
    }

    /** Returns a name behind a stroke of its colour. */
    public static Html label(Style style, String name, String colour) {
        return Html.of(
                "<span class='name' data-colour='{}'><i class='swatch {}' style='color:{}'></i>{}</span>",
                colour,
                style.name().toLowerCase(Locale.ROOT),
                colour,
                name);
    }
}
