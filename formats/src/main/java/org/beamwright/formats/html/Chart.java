package org.beamwright.formats.html;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A chart of lines, points and bars. Ranges follow the data unless they are set; points that are not finite are left out. */
public final class Chart {
    private static final int WIDTH = 560;
    private static final int LEFT = 62;
    private static final int RIGHT = WIDTH - 16;
    private static final int TOP = 10;
    private static final int BOTTOM = 300;

    private final String title;
    private final String xLabel;
    private final String yLabel;
    private final List<Series> series = new ArrayList<>();
    private @Nullable Axis xAxis;
    private @Nullable Axis yAxis;
    private boolean logX;
    private boolean logY;

    public Chart(String title, String xLabel, String yLabel) {
        this.title = title;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
    }

    public Chart line(String name, String colour, double[] x, double[] y) {
        return add(new Series(Series.Style.LINE, name, colour, x, y));
    }

    public Chart dashed(String name, String colour, double[] x, double[] y) {
        return add(new Series(Series.Style.DASHED, name, colour, x, y));
    }

    public Chart points(String name, String colour, double[] x, double[] y) {
        return add(new Series(Series.Style.POINTS, name, colour, x, y));
    }

    public Chart add(Series more) {
        series.add(more);
        return this;
    }

    public Chart xRange(double low, double high) {
        xAxis = Axis.exactly(low, high);
        return this;
    }

    public Chart yRange(double low, double high) {
        yAxis = Axis.exactly(low, high);
        return this;
    }

    /** Sets both axes to run over degrees, with ticks at multiples of 45. */
    public Chart degrees(double xLow, double xHigh, double yLow, double yHigh) {
        xAxis = Axis.exactly(xLow, xHigh, 45);
        yAxis = Axis.exactly(yLow, yHigh, 45);
        return this;
    }

    public Chart logX() {
        logX = true;
        return this;
    }

    public Chart logY() {
        logY = true;
        return this;
    }

    public Html html() {
        Axis across = xAxis != null ? xAxis : covering(Series::x, logX);
        Axis up = yAxis != null ? yAxis : covering(Series::y, logY);
        List<Html> legend = series.stream()
                .filter(s -> !s.name().isEmpty())
                .map(s -> Series.label(s.style(), s.name(), s.colour()))
                .toList();
        // The inner svg clips the series a little outside the axes, which leaves a point on the edge whole.
        Html plot = Html.of(
                "<svg x='{}' y='{}' width='{}' height='{}' viewBox='{} {} {} {}'>{}</svg>",
                LEFT - 5,
                TOP - 5,
                RIGHT - LEFT + 10,
                BOTTOM - TOP + 10,
                LEFT - 5,
                TOP - 5,
                RIGHT - LEFT + 10,
                BOTTOM - TOP + 10,
                series.stream().map(s -> draw(s, across, up)).toList());
        return Html.of(
                "<figure class='chart'><figcaption>{}</figcaption><svg viewBox='0 0 {} {}' role='img' aria-label='{} against {}'>{}{}</svg><div class='legend'>{}</div></figure>",
                title,
                WIDTH,
                BOTTOM + 42,
                yLabel,
                xLabel,
                axes(across, up),
                plot,
                legend);
    }

    private Axis covering(Function<Series, double[]> values, boolean logarithmic) {
        DoubleSummaryStatistics range = series.stream()
                .map(values)
                .flatMapToDouble(DoubleStream::of)
                .filter(value -> Double.isFinite(value) && (!logarithmic || value > 0))
                .summaryStatistics();
        return Axis.covering(range.getMin(), range.getMax(), logarithmic);
    }

    private Html axes(Axis across, Axis up) {
        List<Html> parts = new ArrayList<>();
        for (double tick : across.ticks()) {
            double x = x(across, tick);
            parts.add(Html.of(
                    "<path d='M{} {}V{}' stroke='#e6eaef'/><text x='{}' y='{}' text-anchor='middle'>{}</text>",
                    x,
                    TOP,
                    BOTTOM,
                    x,
                    BOTTOM + 17,
                    across.label(tick)));
        }
        for (double tick : up.ticks()) {
            double y = y(up, tick);
            parts.add(Html.of(
                    "<path d='M{} {}H{}' stroke='#e6eaef'/><text x='{}' y='{}' text-anchor='end'>{}</text>",
                    LEFT,
                    y,
                    RIGHT,
                    LEFT - 7,
                    y + 4,
                    up.label(tick)));
        }
        parts.add(Html.of("<path d='M{} {}V{}H{}' fill='none' stroke='#9aa5b3'/>", LEFT, TOP, BOTTOM, RIGHT));
        parts.add(
                Html.of("<text x='{}' y='{}' text-anchor='middle'>{}</text>", (LEFT + RIGHT) / 2, BOTTOM + 35, xLabel));
        parts.add(Html.of(
                "<text transform='translate(12 {}) rotate(-90)' text-anchor='middle'>{}</text>",
                (TOP + BOTTOM) / 2,
                yLabel));
        return Html.join(parts);
    }

    private static Html draw(Series series, Axis across, Axis up) {
        SvgPath path = new SvgPath();
        for (int n = 0; n < series.x().length; n++) {
            double x = x(across, series.x()[n]);
            double y = y(up, series.y()[n]);
            if (Double.isFinite(x + y)) {
                switch (series.style()) {
                    case LINE, DASHED -> path.lineTo(x, y);
                    case POINTS -> path.moveTo(x, y).lineTo(x, y);
                    case BARS -> path.moveTo(x, BOTTOM).lineTo(x, y);
                }
            }
        }
        Html stroke = switch (series.style()) {
            case LINE -> Html.of("stroke-width='1.8' stroke-linejoin='round'");
            case DASHED -> Html.of("stroke-width='1.4' stroke-dasharray='4 3'");
            case POINTS -> Html.of("stroke-width='{}' stroke-linecap='round'", series.x().length > 20 ? 4 : 8);
            case BARS ->
                Html.of(
                        "stroke-width='{}'",
                        series.x().length < 2
                                ? 20.0
                                : 0.85 * Math.abs(x(across, series.x()[1]) - x(across, series.x()[0])));
        };
        return Html.of(
                "<g class='series' data-colour='{}'><title>{}</title><path d='{}' fill='none' stroke='{}' {}/></g>",
                series.colour(),
                series.name(),
                path.data(),
                series.colour(),
                stroke);
    }

    private static double x(Axis axis, double value) {
        return LEFT + (RIGHT - LEFT) * axis.share(value);
    }

    private static double y(Axis axis, double value) {
        return BOTTOM - (BOTTOM - TOP) * axis.share(value);
    }
}
