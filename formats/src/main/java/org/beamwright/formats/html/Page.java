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
    private Page() {}

    /** Returns the document. The summary stands above the sections, and is usually {@link Html#tiles}. */
    public static String render(String title, String subtitle, Html summary, List<Section> sections) {
        List<Html> links = sections.stream()
                .map(s -> Html.of("<a href='#{}'>{}</a>", Words.key(s.title()), s.title()))
                .toList();
        List<Html> bodies = sections.stream()
                .map(s -> Html.of(
                        "<section id='{}'><h2>{}</h2>{}</section>\n", Words.key(s.title()), s.title(), s.body()))
                .toList();
        return Html.of(
                        """
                <!DOCTYPE html>
                <html lang="en"><head><meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
                <title>{}</title><style>{}</style></head><body>
                <header><div><h1>{}</h1><p>{}</p></div>
                <p class="caution"><b>Beamwright</b>Research software, not a medical device. Not for treating patients.</p></header>
                <nav>{}</nav><main>{}{}</main><script>{}</script></body></html>
                """,
                        title,
                        resource("report.css"),
                        title,
                        subtitle,
                        links,
                        summary,
                        bodies,
                        resource("report.js"))
                .markup();
    }

    private static Html resource(String name) {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name))) {
            return Html.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
