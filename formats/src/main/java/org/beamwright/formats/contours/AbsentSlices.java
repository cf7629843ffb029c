package org.beamwright.formats.contours;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.formats.text.Decimals;

/** Works out from a structure set where the slices of its absent CT lay. */
final class AbsentSlices {
    private static final double UNKNOWN_MM = 1;
    private static final double FINEST_MM = 0.05;

    /** Contours are grouped into planes as on slices this thin, until the real ones are known. */
    private static final double THIN_SLICE_MM = 1.5;

    private static final double THICKEST_USUAL_MM = 5;
    private static final int MOST_SLICES = 100_000;

    private AbsentSlices() {}

    /** Returns planes that reach over all the drawings: those of the largest evenly drawn ROI, which is the body if there is one. */
    static Planes shownBy(List<Drawing> drawings, Consumer<String> warnings) {
        List<List<Drawing.Level>> rois =
                drawings.stream().map(drawing -> drawing.levels(THIN_SLICE_MM)).toList();
        double[] allMm = rois.stream()
                .flatMap(List::stream)
                .mapToDouble(Drawing.Level::zMm)
                .sorted()
                .toArray();
        if (allMm.length == 0) {
            return new Planes(new double[] {0}, UNKNOWN_MM);
        }
        List<Drawing.Level> largest = rois.stream()
                .max(Comparator.comparingDouble(AbsentSlices::evenlyDrawnMm3))
                .orElseThrow();
        Planes known;
        if (evenlyDrawnMm3(largest) > 0) {
            known = planes(largest);
        } else {
            double guessMm = guessMm(allMm);
            warnings.accept("There is no CT, and no ROI is drawn in even steps, so the slices were taken to be "
                    + Decimals.significant(guessMm, 3) + " mm thick; add the CT to be sure of the volumes");
            known = new Planes(new double[] {allMm[0]}, guessMm);
        }
        return extended(known, allMm[0], allMm[allMm.length - 1]);
    }

    private static Planes planes(List<Drawing.Level> levels) {
        return new Planes(levels.stream().mapToDouble(Drawing.Level::zMm).toArray(), 0);
    }

    private static double evenlyDrawnMm3(List<Drawing.Level> levels) {
        Planes planes = planes(levels);
        double volumeMm3 = 0;
        for (int n = 0; n + 1 < levels.size(); n++) {
            if (isEven(planes, n)) {
                volumeMm3 += planes.stepMm(n)
                        * levels.get(n).polygons().stream()
                                .mapToDouble(Polygons::areaMm2)
                                .max()
                                .orElse(0);
            }
        }
        return volumeMm3;
    }

    /** Returns whether a step is like one beside it. */
    private static boolean isEven(Planes planes, int step) {
        double stepMm = planes.stepMm(step);
        return stepMm >= FINEST_MM
                && stepMm <= Planes.WIDEST_STEP_MM + Planes.SAME_MM
                && IntStream.of(step - 1, step + 1)
                        .anyMatch(n -> n >= 0
                                && n + 1 < planes.count()
                                && Math.abs(planes.stepMm(n) - stepMm) <= 0.1 * stepMm);
    }

    /** Returns the longest usual spacing that puts every contour on a slice, or else the shortest step. */
    private static double guessMm(double[] zMm) {
        double[] stepsMm = IntStream.range(1, zMm.length)
                .mapToDouble(n -> zMm[n] - zMm[n - 1])
                .filter(step -> step > THIN_SLICE_MM / 3)
                .sorted()
                .toArray();
        if (stepsMm.length == 0) {
            return UNKNOWN_MM;
        }
        for (int parts = 1; stepsMm.length > 1 && stepsMm[0] / parts >= UNKNOWN_MM; parts++) {
            double sliceMm = stepsMm[0] / parts;
            if (sliceMm <= THICKEST_USUAL_MM + Planes.SAME_MM
                    && Arrays.stream(stepsMm)
                            .allMatch(step -> Math.abs(Math.IEEEremainder(step, sliceMm)) <= Planes.SAME_MM)) {
                return sliceMm;
            }
        }
        return stepsMm[0] <= Planes.WIDEST_STEP_MM ? stepsMm[0] : UNKNOWN_MM;
    }

    /** Fills the gaps in the known planes, and continues them to both heights, at the even step that is nearest. */
    private static Planes extended(Planes known, double lowMm, double highMm) {
        int[] even = IntStream.range(0, known.count() - 1)
                .filter(n -> isEven(known, n))
                .toArray();
        double leastMm = (highMm - lowMm) / MOST_SLICES;
        double stepMm = Math.max(leastMm, even.length == 0 ? known.loneThicknessMm() : known.stepMm(even[0]));
        DoubleStream.Builder zMm = DoubleStream.builder();
        for (int n = 1 + (int) Math.ceil((known.zMm()[0] - lowMm) / stepMm); n > 0; n--) {
            zMm.add(known.zMm()[0] - n * stepMm);
        }
        for (int n = 0; n + 1 < known.count(); n++) {
            if (isEven(known, n)) {
                stepMm = Math.max(leastMm, known.stepMm(n));
            }
            boolean gap = known.hasGapAfter(n)
                    || known.stepMm(n) > Planes.WIDEST_STEP_MM + Planes.SAME_MM
                    || (!isEven(known, n) && !bordersLongerRun(known, n));
            int parts = gap ? (int) Math.max(1, Math.round(known.stepMm(n) / stepMm)) : 1;
            for (int part = 0; part < parts; part++) {
                zMm.add(known.zMm()[n] + part * known.stepMm(n) / parts);
            }
        }
        double lastMm = known.zMm()[known.count() - 1];
        for (int n = 0; n <= 1 + Math.ceil((highMm - lastMm) / stepMm); n++) {
            zMm.add(lastMm + n * stepMm);
        }
        return new Planes(zMm.build().toArray(), 0);
    }

    /** Returns whether the step leads into thicker slices. */
    private static boolean bordersLongerRun(Planes planes, int step) {
        return step + 2 < planes.count() && isEven(planes, step + 1) && planes.stepMm(step + 1) > planes.stepMm(step);
    }
}
