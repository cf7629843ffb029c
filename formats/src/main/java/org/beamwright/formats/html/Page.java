package org.beamwright.formats.html;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.beamwright.formats.text.Words;

/** The frame of every report: one file that loads nothing else. */
public final class Page {
    private static final String ADDED = "<!--added-->";

    private Page() {}

    /** Returns the document. The summary stands above the sections, and is usually {@link Html#tiles}. */
    public static String render(String title, String subtitle, Html summary, List<Section> sections) {
        return Html.of(
                        """
                <!DOCTYPE html>
                <html lang="en"><head><meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
                <title>{}</title><style>{}</style></head><body>
                <header><div><h1>{}</h1><p>{}</p></div>
                <p class="caution"><b>Beamwright</b>Research software, not a medical device. Not for treating patients.</p></header>
                <nav>{}<!--added--></nav><main>{}{}<!--added--></main><script>{}</script></body></html>
                """,
                        title,
                        resource("report.css"),
                        title,
                        subtitle,
                        sections.stream().map(Page::link).toList(),
                        summary,
                        sections.stream().map(Page::body).toList(),
                        resource("report.js"))
                .markup();
    }

    /** Returns a rendered page with one more section at its end, in place of any that was added before. */
    public static String withAddendum(String page, Section section) {
        return replaceAdded(replaceAdded(page, "</main>", body(section)), "</nav>", link(section));
    }

    /** Users' text is escaped, so it can pass for neither the mark nor the tag. */
    private static String replaceAdded(String page, String endTag, Html added) {
        int end = page.indexOf(endTag);
        return page.substring(0, page.lastIndexOf(ADDED, end) + ADDED.length()) + added.markup() + page.substring(end);
    }

    private static Html link(Section section) {
        return Html.of("<a href='#{}'>{}</a>", Words.key(section.title()), section.title());
    }

    private static Html body(Section section) {
        return Html.of(
                "<section id='{}'><h2>{}</h2>{}</section>\n",
                Words.key(section.title()),
                section.title(),
                section.body());
    }

    static Html resource(String name) {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name))) {
            return Html.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
