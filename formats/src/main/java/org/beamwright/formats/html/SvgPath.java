package org.beamwright.formats.html;

/** The data of an SVG path, to a tenth of a unit. */
public final class SvgPath {
    private final StringBuilder data = new StringBuilder();

    public SvgPath moveTo(double x, double y) {
        return point('M', x, y);
    }

    /** Draws on to the point, or starts there. */
    public SvgPath lineTo(double x, double y) {
        return point(data.isEmpty() ? 'M' : 'L', x, y);
    }

    public String data() {
        return data.toString();
    }

    private SvgPath point(char command, double x, double y) {
        data.append(command).append(Math.round(10 * x) / 10.0).append(' ').append(Math.round(10 * y) / 10.0);
        return this;
    }
}
