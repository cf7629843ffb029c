package org.beamwright.formats.contours;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Box;

/** One ROI's closed contours as flat polygons in ascending planes, which have no thickness yet. */
@Internal
public final class Drawing {
    public static final int STEEPEST_DEG = 10;

    /** A contour may leave its plane by this much, or by this share of its width (2 degrees). */
    private static final double FLAT_MM = 0.5;

    private static final double FLAT_SHARE = 0.035;

    private final List<Level> contours;
    private final Lean lean;
    private final boolean exclusive;

    /** The polygons of one plane, each as x and y in turn. */
    record Level(double zMm, List<double[]> polygons) {
        Box box() {
            return polygons.stream().map(Polygons::box).reduce(Box::union).orElseThrow();
        }
    }

    private Drawing(List<Level> contours, Lean lean, boolean exclusive) {
        this.contours = contours;
        this.lean = lean;
        this.exclusive = exclusive;
    }

    /**
     * Takes each contour's x, y and z in turn. Returns nothing if they do not lie in planes that are nearly axial.
     *
     * @param exclusive whether the file says that what two contours share is outside the ROI
     */
    public static Optional<Drawing> of(List<double[]> contoursMm, boolean exclusive) {
        Lean lean = Lean.fit(contoursMm);
        List<Level> contours = new ArrayList<>();
        for (double[] xyz : contoursMm) {
            double[] polygon = new double[xyz.length / 3 * 2];
            DoubleSummaryStatistics zMm = new DoubleSummaryStatistics();
            for (int n = 0; n < xyz.length / 3; n++) {
                polygon[2 * n] = xyz[3 * n];
                polygon[2 * n + 1] = xyz[3 * n + 1];
                zMm.accept(xyz[3 * n + 2] - lean.riseMm(xyz[3 * n], xyz[3 * n + 1]));
            }
            Box box = Polygons.box(polygon);
            if (zMm.getMax() - zMm.getMin()
                    > Math.max(
                            FLAT_MM,
                            FLAT_SHARE * box.highMm().minus(box.lowMm()).length())) {
                return Optional.empty();
            }
            contours.add(new Level((zMm.getMin() + zMm.getMax()) / 2, List.of(polygon)));
        }
        contours.sort(Comparator.comparingDouble(Level::zMm));
        return lean.degrees() > STEEPEST_DEG ? Optional.empty() : Optional.of(new Drawing(contours, lean, exclusive));
    }

    Lean lean() {
        return lean;
    }

    boolean isExclusive() {
        return exclusive;
    }

    int contourCount() {
        return contours.size();
    }

    /** Returns the contours that lie within half a spacing of the slices. */
    Drawing within(Planes slices) {
        return new Drawing(
                contours.stream()
                        .filter(contour -> slices.nearest(contour.zMm) >= 0)
                        .toList(),
                lean,
                exclusive);
    }

    /**
     * Groups the contours into planes. A hole and its outline may differ a little in z, so a tight cluster that stands apart is one plane,
     * unless the ROI is drawn that finely throughout.
     */
    List<Level> levels(double sliceMm) {
        List<Level> levels =
                chains(contours, Planes.SAME_MM).stream().map(Drawing::merged).toList();
        double nearMm = sliceMm / 3 - Planes.SAME_MM;
        List<List<Level>> clusters = chains(levels, nearMm);
        for (int n = 0; n < clusters.size(); n++) {
            List<Level> cluster = clusters.get(n);
            double spanMm = topMm(cluster) - cluster.get(0).zMm;
            double belowMm = n == 0 ? sliceMm : cluster.get(0).zMm - topMm(clusters.get(n - 1));
            double aboveMm =
                    n + 1 == clusters.size() ? sliceMm : clusters.get(n + 1).get(0).zMm - topMm(cluster);
            if (spanMm > nearMm || 1.5 * spanMm > Math.min(belowMm, aboveMm) || isStack(cluster)) {
                return levels;
            }
        }
        return clusters.stream().map(Drawing::merged).toList();
    }

    /** Three or more planes in even steps were meant to be apart. */
    private static boolean isStack(List<Level> cluster) {
        DoubleSummaryStatistics stepsMm = IntStream.range(1, cluster.size())
                .mapToDouble(n -> cluster.get(n).zMm - cluster.get(n - 1).zMm)
                .summaryStatistics();
        return cluster.size() > 2 && stepsMm.getMin() > 0.15 && stepsMm.getMax() - stepsMm.getMin() < Planes.SAME_MM;
    }

    private static List<List<Level>> chains(List<Level> levels, double linkMm) {
        List<List<Level>> chains = new ArrayList<>();
        for (int n = 0; n < levels.size(); n++) {
            if (n == 0 || levels.get(n).zMm - levels.get(n - 1).zMm > linkMm) {
                chains.add(new ArrayList<>());
            }
            chains.get(chains.size() - 1).add(levels.get(n));
        }
        return chains;
    }

    private static Level merged(List<Level> chain) {
        return new Level(
                (chain.get(0).zMm + topMm(chain)) / 2,
                chain.stream().flatMap(level -> level.polygons.stream()).toList());
    }

    private static double topMm(List<Level> chain) {
        return chain.get(chain.size() - 1).zMm;
    }
}
