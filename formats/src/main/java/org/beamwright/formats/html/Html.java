package org.beamwright.formats.html;

import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.formats.text.Decimals;

/** Markup that is safe to put in a page. Text becomes markup only by being escaped. */
public final class Html {
    public static final Html EMPTY = new Html("");

    private final String markup;

    private Html(String markup) {
        this.markup = markup;
    }

    /**
     * Fills each "{}" of a template, which must be a literal. Markup goes in as it is, a collection one item after
     * another, a floating number to six digits, and anything else as escaped text.
     */
    public static Html of(String template, Object... values) {
        StringBuilder markup = new StringBuilder();
        int from = 0;
        for (Object value : values) {
            int hole = template.indexOf("{}", from);
            append(markup.append(template, from, hole), value);
            from = hole + 2;
        }
        return new Html(markup.append(template, from, template.length()).toString());
    }

    public static Html join(Object... parts) {
        return of("{}", List.of(parts));
    }

    public static Html paragraph(String text) {
        return of("<p>{}</p>", text);
    }

    /** Returns small print, such as how to read a figure. */
    public static Html note(String text) {
        return of("<p class='note'>{}</p>", text);
    }

    /** Returns a box of things that the reader must not miss; nothing if there are none. */
    public static Html warnings(List<String> texts) {
        return texts.isEmpty()
                ? EMPTY
                : of(
                        "<ul class='warnings'>{}</ul>",
                        texts.stream().map(text -> of("<li>{}</li>", text)).toList());
    }

    /** Returns text that stays on one line. */
    public static Html unbroken(String text) {
        return of("<span class='name'>{}</span>", text);
    }

    /** Returns a green or red label. */
    public static Html verdict(boolean good, String text) {
        return of("<span class='verdict {}'>{}</span>", good ? "good" : "bad", text);
    }

    /** Returns a headline figure, for {@link #tiles}. */
    public static Html tile(String label, Object value, String detail) {
        return of("<div class='tile'><span>{}</span><b>{}</b><small>{}</small></div>", label, value, detail);
    }

    public static Html tiles(List<Html> tiles) {
        return of("<div class='tiles'>{}</div>", tiles);
    }

    /** Sets the parts side by side, as far as the page's width allows. */
    public static Html columns(List<Html> parts) {
        return of(
                "<div class='columns'>{}</div>",
                parts.stream().map(part -> of("<div>{}</div>", part)).toList());
    }

    /** Returns a table whose columns of numbers are set to the right. Cells are filled in as by {@link #of}. */
    public static Html table(List<String> header, List<? extends List<?>> rows) {
        List<String> classes = IntStream.range(0, header.size())
                .mapToObj(column -> rows.stream().allMatch(row -> looksNumeric(row.get(column))) ? "number" : "text")
                .toList();
        return of(
                "<div class='scroll'><table><thead>{}</thead><tbody>{}</tbody></table></div>",
                row("th", header, classes),
                rows.stream().map(cells -> row("td", cells, classes)).toList());
    }

    /** Returns a list of labelled values, each given as a pair. */
    public static Html facts(List<? extends List<?>> pairs) {
        return of(
                "<table class='facts'><tbody>{}</tbody></table>",
                pairs.stream()
                        .map(pair -> of("<tr><th>{}</th><td>{}</td></tr>", pair.get(0), pair.get(1)))
                        .toList());
    }

    public String markup() {
        return markup;
    }

    private static boolean looksNumeric(Object cell) {
        return cell instanceof Number || (cell instanceof String text && text.matches("|[-+]?\\d[\\d.]*( ?\\S{1,3})?"));
    }

    private static Html row(String tag, List<?> cells, List<String> classes) {
        return of(
                "<tr>{}</tr>\n",
                IntStream.range(0, cells.size())
                        .mapToObj(n -> of("<{} class='{}'>{}</{}>", tag, classes.get(n), cells.get(n), tag))
                        .toList());
    }

    private static void append(StringBuilder markup, Object value) {
        if (value instanceof Html html) {
            markup.append(html.markup);
        } else if (value instanceof Collection<?> items) {
            items.forEach(item -> append(markup, item));
        } else if (value instanceof Double || value instanceof Float) {
            markup.append(Decimals.significant(((Number) value).doubleValue(), 6));
        } else {
            markup.append(value.toString()
                    .replace("&", "&amp;")
                    .replace("<", "&lt;")
                    .replace(">", "&gt;")
                    .replace("\"", "&quot;")
                    .replace("'", "&#39;"));
        }
    }
}
