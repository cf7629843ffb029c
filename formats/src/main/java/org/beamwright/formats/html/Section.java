package org.beamwright.formats.html;

/** A titled part of a {@link Page}. */
public record Section(String title, Html body) {
    /** Returns a section of the parts, each filled in as by {@link Html#of}. */
    public static Section of(String title, Object... parts) {
        return new Section(title, Html.join(parts));
    }
}
