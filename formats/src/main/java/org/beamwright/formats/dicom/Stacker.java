package org.beamwright.formats.dicom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.beamwright.formats.text.Words;

/** Gives flat contours their thickness. */
final class Stacker {
    private static final double UNKNOWN_THICKNESS_MM = 1;

    private final Optional<Planes> ct;
    private final Planes allPlanes;
    private final List<String> warnings;

    /** The polygon is x and y in turn. */
    record Contour(double zMm, double[] polygon) {}

    /** The contours of one plane. */
    private record Level(double zMm, List<double[]> polygons) {}

    Stacker(Optional<Planes> ct, List<Contour> allContours, List<String> warnings) {
        this.ct = ct;
        this.warnings = warnings;
        allPlanes = planes(levels(allContours, Planes.SAME_MM), UNKNOWN_THICKNESS_MM);
        if (ct.isEmpty() && allPlanes.count() == 1) {
            warnings.add("All contours lie in one plane and there is no CT, so they were taken to be 1 mm thick");
        }
    }

    /** Returns ascending slabs; none if every contour lies beyond the CT. */
    List<Roi.Slab> slabs(String name, List<Contour> contours) {
        List<Roi.Slab> slabs = new ArrayList<>();
        int repeated = 0;
        for (Roi.Slab slab : stacked(name, contours)) {
            List<double[]> once = Repeats.without(slab.polygons());
            repeated += once.size() < slab.polygons().size() ? 1 : 0;
            slabs.add(new Roi.Slab(slab.lowMm(), slab.highMm(), once));
        }
        if (repeated > 0) {
            warnings.add(Words.quote(name) + " repeats an outline on " + repeated
                    + " of its slices; each was counted once, and not as a hole in itself");
        }
        return slabs;
    }

    private List<Roi.Slab> stacked(String name, List<Contour> contours) {
        if (ct.isEmpty()) {
            return onOwnPlanes(levels(contours, Planes.SAME_MM));
        }
        Planes slices = ct.get();
        List<Contour> within = contours.stream()
                .filter(contour -> slices.nearest(contour.zMm) >= 0)
                .toList();
        if (within.size() < contours.size()) {
            warnings.add("Dropped " + (contours.size() - within.size()) + " of the " + contours.size() + " contours of "
                    + Words.quote(name) + ": they lie beyond the ends of the CT");
        }
        List<Level> levels = levels(within, Planes.SAME_MM);
        return isFinerThan(slices, planes(levels, 0)) ? onOwnPlanes(levels) : onSlices(name, within, slices);
    }

    /** Evenly spaced planes between the slices are detail, which snapping would fold together. */
    private static boolean isFinerThan(Planes slices, Planes own) {
        if (own.count() < 3) {
            return false;
        }
        double stepMm = own.medianStepMm();
        long even = IntStream.range(0, own.count() - 1)
                .filter(n -> Math.abs(own.stepMm(n) - stepMm) < 0.1 * stepMm)
                .count();
        long used =
                Arrays.stream(own.zMm()).mapToInt(slices::nearest).distinct().count();
        return even >= 0.8 * (own.count() - 1) && own.count() > 1.2 * used && used > 1;
    }

    private List<Roi.Slab> onOwnPlanes(List<Level> levels) {
        Planes own = planes(levels, allPlanes.medianStepMm());
        double usualMm = own.medianStepMm();
        List<Roi.Slab> slabs = new ArrayList<>();
        for (int n = 0; n < levels.size(); n++) {
            double zMm = levels.get(n).zMm;
            double belowMm = isBreak(own, n - 1) ? Math.min(usualMm, own.stepMm(n - 1)) : own.stepMm(n - 1);
            double aboveMm = isBreak(own, n) ? Math.min(usualMm, own.stepMm(n)) : own.stepMm(n);
            slabs.add(new Roi.Slab(zMm - belowMm / 2, zMm + aboveMm / 2, levels.get(n).polygons));
        }
        return slabs;
    }

    /** Returns whether a step parts two islands. Beyond an end, the step next to that end decides. */
    private static boolean isBreak(Planes own, int step) {
        int n = Math.max(0, Math.min(own.count() - 2, step));
        return own.hasGapAfter(n) || own.stepMm(n) > CtSeries.MAX_BRIDGED_GAP_MM;
    }

    private List<Roi.Slab> onSlices(String name, List<Contour> contours, Planes slices) {
        TreeMap<Integer, List<Contour>> bySlice = contours.stream()
                .collect(Collectors.groupingBy(
                        contour -> slices.nearest(contour.zMm), TreeMap::new, Collectors.toList()));
        List<Roi.Slab> slabs = new ArrayList<>();
        bySlice.forEach((n, onSlice) -> {
            // Contours of a missing slice land on its neighbour. They share its thickness, or they would cancel its
            // own.
            List<Level> levels = levels(onSlice, Math.min(slices.stepMm(n - 1), slices.stepMm(n)) / 3);
            for (int m = 0; m < levels.size(); m++) {
                double lowMm = m == 0 ? slices.lowMm(n) : (levels.get(m - 1).zMm + levels.get(m).zMm) / 2;
                double highMm =
                        m + 1 == levels.size() ? slices.highMm(n) : (levels.get(m).zMm + levels.get(m + 1).zMm) / 2;
                slabs.add(new Roi.Slab(lowMm, highMm, levels.get(m).polygons));
            }
        });
        int bare = bySlice.isEmpty() ? 0 : bySlice.lastKey() - bySlice.firstKey() + 1 - bySlice.size();
        if (bare > 0) {
            warnings.add(Words.quote(name) + " has no contour on " + bare
                    + " of the slices between its ends, and is empty there");
        }
        return slabs;
    }

    private static List<Level> levels(List<Contour> contours, double sameMm) {
        List<Level> levels = new ArrayList<>();
        for (Contour contour : contours.stream()
                .sorted(Comparator.comparingDouble(Contour::zMm))
                .toList()) {
            if (levels.isEmpty() || contour.zMm - levels.get(levels.size() - 1).zMm > sameMm) {
                levels.add(new Level(contour.zMm, new ArrayList<>()));
            }
            levels.get(levels.size() - 1).polygons.add(contour.polygon);
        }
        return levels;
    }

    private static Planes planes(List<Level> levels, double loneThicknessMm) {
        return new Planes(levels.stream().mapToDouble(Level::zMm).toArray(), loneThicknessMm);
    }
}
