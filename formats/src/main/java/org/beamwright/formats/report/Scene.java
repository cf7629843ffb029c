package org.beamwright.formats.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.formats.html.Chart;
import org.beamwright.formats.html.ColourScale;
import org.beamwright.formats.html.DoseViewer;
import org.beamwright.formats.html.Html;
import org.beamwright.formats.html.Series;
import org.beamwright.formats.html.SliceViewer;

/** A patient's planned structures, and the figures that show any dose on them. */
final class Scene {
    private static final int CURVE_STEPS = 240;

    final PlanningCase planned;
    private final Map<String, String> colours;
    private final SliceViewer viewer;

    /** A structure's histogram of one dose. */
    record Histogram(StructureGoals goals, Dvh dvh) {}

    Scene(PlanningCase planned) {
        this.planned = planned;
        colours = Palette.of(planned.protocol());
        Map<String, String> outlined = new LinkedHashMap<>(colours);
        // The body shows on the CT itself.
        planned.protocol().structures().stream()
                .filter(goals -> goals.role() == Role.TISSUE)
                .forEach(goals -> outlined.remove(goals.name()));
        viewer = new SliceViewer(planned.patient(), outlined, focusMm());
    }

    String colour(String structure) {
        return Objects.requireNonNull(colours.get(structure));
    }

    Html label(String structure) {
        return Series.label(Series.Style.LINE, structure, colour(structure));
    }

    List<Histogram> histograms(float[] doseGy) {
        return planned.protocol().structures().stream()
                .map(goals -> new Histogram(
                        goals,
                        Dvh.of(planned.structure(goals), planned.patient().grid(), doseGy)))
                .toList();
    }

    /** Draws the histograms, and dashed any others that they are compared with. */
    Chart dvhChart(String title, List<Histogram> solid, List<Histogram> dashed) {
        double topGy = Math.max(
                1,
                Stream.concat(solid.stream(), dashed.stream())
                        .mapToDouble(h -> h.dvh().maxGy())
                        .max()
                        .orElseThrow());
        Chart chart = new Chart(title, "Dose (Gy)", "Volume (%)")
                .xRange(0, 1.05 * topGy)
                .yRange(0, 100);
        dashed.forEach(h -> chart.add(curve(Series.Style.DASHED, "", h, topGy / CURVE_STEPS)));
        solid.forEach(h -> chart.add(curve(Series.Style.LINE, h.goals().name(), h, topGy / CURVE_STEPS)));
        return chart;
    }

    /** Draws a dose from a fifth of the prescription up to 110 % of it. */
    Html wash(float[] doseGy, double prescriptionGy, boolean sliders) {
        return show(doseGy, ColourScale.wash(0.2 * prescriptionGy, 1.1 * prescriptionGy), sliders);
    }

    /** Returns the viewer in which the reader moves through a dose on the case's own CT. */
    DoseViewer doseViewer(float[] doseGy, ReportedCase reported) {
        return new DoseViewer(
                planned.patient().grid(),
                doseGy,
                planned.protocol().targets().stream()
                        .map(StructureGoals::prescriptionGy)
                        .distinct()
                        .sorted(Comparator.reverseOrder())
                        .toList(),
                planned.protocol().structures().stream()
                        .map(goals -> new DoseViewer.Outlined(
                                planned.structure(goals).named(goals.name()),
                                colour(goals.name()),
                                goals.role() != Role.TISSUE))
                        .toList(),
                focusMm(),
                reported.ct());
    }

    Html show(float[] gy, ColourScale scale, boolean sliders) {
        return viewer.show(gy, scale, "Gy", sliders ? reachMm() : Vec3.ZERO);
    }

    private Series curve(Series.Style style, String name, Histogram histogram, double stepGy) {
        double[] percent = histogram.dvh().curvePercent(stepGy);
        double[] gy =
                IntStream.range(0, percent.length).mapToDouble(n -> n * stepGy).toArray();
        return new Series(style, name, colour(histogram.goals().name()), gy, percent);
    }

    /** Returns the voxel of the hottest target nearest its centroid, which may itself lie between two parts. */
    private Vec3 focusMm() {
        Grid grid = planned.patient().grid();
        Structure target = planned.structure(Collections.max(
                planned.protocol().targets(), Comparator.comparingDouble(StructureGoals::prescriptionGy)));
        Vec3 centroidMm = target.centroidMm(grid);
        return IntStream.of(target.voxels())
                .mapToObj(grid::centreMm)
                .min(Comparator.comparingDouble(point -> point.minus(centroidMm).length()))
                .orElseThrow();
    }

    private Vec3 reachMm() {
        Vec3 focusMm = focusMm();
        Vec3 reach = Vec3.ZERO;
        for (int voxel : planned.targetVoxels()) {
            Vec3 offset = planned.patient().grid().centreMm(voxel).minus(focusMm);
            reach = new Vec3(
                    Math.max(reach.x(), Math.abs(offset.x())),
                    Math.max(reach.y(), Math.abs(offset.y())),
                    Math.max(reach.z(), Math.abs(offset.z())));
        }
        return reach.plus(new Vec3(10, 10, 10));
    }
}
