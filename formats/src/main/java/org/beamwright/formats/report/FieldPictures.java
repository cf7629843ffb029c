package org.beamwright.formats.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.core.delivery.ControlPoint;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.Jaws;
import org.beamwright.core.delivery.Opening;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.machine.LeafLayer;
import org.beamwright.formats.html.ColourScale;
import org.beamwright.formats.html.Html;
import org.beamwright.formats.text.Decimals;

/** Pictures in the beam's eye view, in mm at the isocentre, with x to the right and y up. */
final class FieldPictures {
    private static final int MOST_PIXELS = 240;
    private static final double MARGIN_MM = 4;

    private final double leftMm;
    private final double bottomMm;
    private final double sideMm;

    /** Frames all the maps alike, so that their sizes can be compared. */
    FieldPictures(List<FluenceMap> maps) {
        var x = maps.stream()
                .flatMapToDouble(map -> DoubleStream.of(map.xEdgesMm()))
                .summaryStatistics();
        var y = maps.stream()
                .flatMapToDouble(map -> DoubleStream.of(map.yEdgesMm()))
                .summaryStatistics();
        sideMm = Math.ceil(Math.max(x.getMax() - x.getMin(), y.getMax() - y.getMin()) + 2 * MARGIN_MM);
        leftMm = Math.floor((x.getMin() + x.getMax() - sideMm) / 2);
        bottomMm = Math.floor((y.getMin() + y.getMax() - sideMm) / 2);
    }

    double sideMm() {
        return sideMm;
    }

    Html fluence(String caption, FluenceMap map, int fractions, ColourScale scale) {
        double pixelMm = Math.ceil(sideMm / MOST_PIXELS);
        int pixels = (int) Math.ceil(sideMm / pixelMm);
        int[] columns = IntStream.range(0, pixels)
                .map(n -> map.columnAt(leftMm + (n + 0.5) * pixelMm))
                .toArray();
        float[] mu = new float[pixels * pixels];
        for (int y = 0; y < pixels; y++) {
            int row = map.rowAt(bottomMm + sideMm - (y + 0.5) * pixelMm);
            for (int x = 0; row >= 0 && x < pixels; x++) {
                mu[y * pixels + x] = columns[x] < 0 ? 0 : map.mu()[row * map.columns() + columns[x]] / fractions;
            }
        }
        return figure(
                caption,
                Html.of(
                        "<image x='{}' y='{}' width='{}' height='{}' href='{}'/><path d='M-6 0H6M0 -6V6' stroke='#5fe3ff'/>",
                        leftMm,
                        -bottomMm - sideMm,
                        pixels * pixelMm,
                        pixels * pixelMm,
                        scale.image(pixels, pixels, mu)));
    }

    /** Draws the opening that the jaws and every layer of leaves leave. */
    Html aperture(String caption, ControlPoint shape, List<LeafLayer> layers) {
        Jaws jaws = shape.jaws();
        List<Html> gaps = Opening.rows(shape, layers).stream()
                .filter(row -> !row.isEmpty())
                .map(row -> Html.of(
                        "M{} {}H{}V{}H{}Z", row.leftMm(), -row.lowMm(), row.rightMm(), -row.highMm(), row.leftMm()))
                .toList();
        return figure(
                caption,
                Html.of(
                        "<rect x='{}' y='{}' width='{}' height='{}' fill='#4a5a70'/><path d='{}' style='fill:#ffe08a'/>",
                        jaws.x1Mm(),
                        -jaws.y2Mm(),
                        jaws.x2Mm() - jaws.x1Mm(),
                        jaws.y2Mm() - jaws.y1Mm(),
                        gaps));
    }

    /** Draws each control point's opening, of which a slider shows one. */
    Html slider(String name, Field field, List<LeafLayer> layers) {
        List<ControlPoint> points = field.controlPoints();
        List<Html> openings = new ArrayList<>();
        int shown = points.size() / 2;
        double givenMu = 0;
        for (int n = 0; n < points.size(); n++) {
            givenMu += points.get(n).mu();
            String caption =
                    name + ": gantry " + Decimals.fixed(points.get(n).beam().gantryDeg(), 0) + "°, after "
                            + Decimals.fixed(givenMu, 1) + " MU";
            openings.add(Html.of(
                    "<div class='slice'{}>{}</div>",
                    n == shown ? "" : " hidden",
                    aperture(caption, points.get(n), layers)));
        }
        return Html.of(
                "<figure class='slices'>{}<input type='range' min='0' max='{}' value='{}' aria-label='Control point of {}'></figure>",
                openings,
                points.size() - 1,
                shown,
                name);
    }

    private Html figure(String caption, Html picture) {
        return Html.of(
                "<figure class='map'><svg viewBox='{} {} {} {}' role='img' aria-label='{}'>{}</svg><figcaption>{}</figcaption></figure>",
                leftMm,
                -bottomMm - sideMm,
                sideMm,
                sideMm,
                caption,
                picture,
                caption);
    }
}
