package org.beamwright.formats.html;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.formats.text.Decimals;

/** Shows a volume, such as a dose or a gamma index, over the patient's densities and contours on three planes. */
public final class SliceViewer {
    private static final ColourScale DENSITY = ColourScale.grey(0.1, 1.7);
    private static final double TISSUE_DENSITY = 0.5;
    private static final int SLICES_EACH_SIDE = 7;

    private final PatientCase patient;
    private final Map<String, String> colours;
    private final Vec3 focusMm;
    private final Map<Plane, Window> windows = new EnumMap<>(Plane.class);

    /** The square of a plane that is shown. */
    private record Window(double leftMm, double topMm, double sideMm) {}

    /**
     * Prepares pictures of the planes through the focus.
     *
     * @param colours of the structures to outline, by name
     */
    public SliceViewer(PatientCase patient, Map<String, String> colours, Vec3 focusMm) {
        this.patient = patient;
        this.colours = colours;
        this.focusMm = focusMm;
        for (Plane plane : Plane.values()) {
            windows.put(plane, window(plane));
        }
    }

    /** Draws the three planes through the focus. Voxels that are NaN are left uncoloured. */
    public Html show(float[] volume, ColourScale scale, String unit) {
        return show(volume, scale, unit, Vec3.ZERO);
    }

    /** Does the same, with sliders that move each plane by up to so far either way. */
    public Html show(float[] volume, ColourScale scale, String unit, Vec3 reachMm) {
        List<Html> planes = Stream.of(Plane.values())
                .map(plane -> figure(plane, volume, scale, Plane.along(plane.normal, reachMm)))
                .toList();
        List<Html> legend = colours.entrySet().stream()
                .map(entry -> Series.label(Series.Style.LINE, entry.getKey(), entry.getValue()))
                .toList();
        return Html.of(
                "<div class='viewer'><div class='planes'>{}</div>{}<div class='legend'>{}</div></div>",
                planes,
                scale.bar(unit),
                legend);
    }

    private Html figure(Plane plane, float[] volume, ColourScale scale, double reachMm) {
        int focus = focusLayer(plane);
        int reach = (int)
                Math.ceil(reachMm / Plane.along(plane.normal, patient.grid().spacingMm()));
        int stride = Math.max(1, (reach + SLICES_EACH_SIDE - 1) / SLICES_EACH_SIDE);
        List<Integer> layers = IntStream.rangeClosed(-reach / stride, reach / stride)
                .mapToObj(n -> focus + n * stride)
                .filter(layer -> layer >= 0 && layer < Slice.count(patient.grid(), plane.normal))
                .toList();
        List<Html> slices = layers.stream()
                .map(layer -> Html.of(
                        "<div class='slice'{}>{}</div>",
                        layer == focus ? "" : " hidden",
                        picture(plane, layer, volume, scale)))
                .toList();
        Html slider = layers.size() == 1
                ? Html.EMPTY
                : Html.of(
                        "<input type='range' autocomplete='off' aria-label='{}' max='{}' value='{}'>",
                        plane.caption,
                        layers.size() - 1,
                        layers.indexOf(focus));
        return Html.of("<figure class='slices'>{}{}</figure>", slices, slider);
    }

    private Html picture(Plane plane, int layer, float[] volume, ColourScale scale) {
        Slice slice = new Slice(patient.grid(), plane, layer);
        Window window = Objects.requireNonNull(windows.get(plane));
        List<Html> parts = new ArrayList<>();
        parts.add(slice.image(slice.cut(patient.density()), DENSITY, 1));
        parts.add(slice.interpolatedImage(slice.cut(volume), scale, 0.55));
        colours.forEach((name, colour) -> patient.structure(name)
                .map(structure -> Contours.trace(slice, slice.cut(structure), 0.5))
                .filter(outline -> !outline.isEmpty())
                .ifPresent(outline -> parts.add(outline(name, colour, outline))));
        return Html.of(
                "<svg viewBox='0 0 360 360' role='img' aria-label='{}'><svg x='16' y='16' width='328' height='328' viewBox='{} {} {} {}'>{}</svg>{}</svg><figcaption>{} = {} mm</figcaption>",
                plane.caption,
                window.leftMm(),
                window.topMm(),
                window.sideMm(),
                window.sideMm(),
                parts,
                marks(plane, window),
                plane.caption,
                Decimals.fixed(slice.positionMm(), 1));
    }

    /** A dark edge keeps a contour visible on a wash of its own colour. */
    private static Html outline(String name, String colour, String data) {
        return Html.of(
                "<g><title>{}</title><path d='{}' stroke='#000' stroke-opacity='.55' stroke-width='3.2'/><path d='{}' stroke='{}' stroke-width='1.6'/></g>",
                name,
                data,
                data,
                colour);
    }

    private static Html marks(Plane plane, Window window) {
        return Html.of(
                "<g text-anchor='middle' font-weight='bold'><text x='7' y='184'>{}</text><text x='353' y='184'>{}</text><text x='180' y='12'>{}</text><text x='180' y='357'>{}</text></g>"
                        + "<path d='M16 353h{}' stroke='#d5dce6'/><text x='16' y='348'>50 mm</text>",
                plane.marks.charAt(0),
                plane.marks.charAt(1),
                plane.marks.charAt(2),
                plane.marks.charAt(3),
                50 * 328 / window.sideMm());
    }

    private int focusLayer(Plane plane) {
        Grid grid = patient.grid();
        long layer = Math.round(Plane.along(plane.normal, focusMm.minus(grid.originMm()))
                / Plane.along(plane.normal, grid.spacingMm()));
        return (int) Math.max(0, Math.min(Slice.count(grid, plane.normal) - 1, layer));
    }

    /** Frames the tissue on the plane through the focus. */
    private Window window(Plane plane) {
        Slice slice = new Slice(patient.grid(), plane, focusLayer(plane));
        float[] density = slice.cut(patient.density());
        DoubleSummaryStatistics x =
                DoubleStream.of(Plane.along(plane.across, focusMm)).summaryStatistics();
        DoubleSummaryStatistics y = DoubleStream.of(plane.downSign() * Plane.along(plane.down, focusMm))
                .summaryStatistics();
        for (int row = 0; row < slice.rows; row++) {
            for (int column = 0; column < slice.columns; column++) {
                if (density[row * slice.columns + column] > TISSUE_DENSITY) {
                    x.accept(slice.xMm(column));
                    y.accept(slice.yMm(row));
                }
            }
        }
        double sideMm = Math.max(100, 1.06 * Math.max(x.getMax() - x.getMin(), y.getMax() - y.getMin()) + 8);
        return new Window((x.getMin() + x.getMax() - sideMm) / 2, (y.getMin() + y.getMax() - sideMm) / 2, sideMm);
    }
}
