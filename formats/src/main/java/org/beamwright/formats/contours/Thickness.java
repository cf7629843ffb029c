package org.beamwright.formats.contours;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Box;

/**
 * How far each of an ROI's planes reaches. Planes one spacing apart belong to one solid and meet half way; a solid reaches half a
 * spacing past its ends. The spacing is the ROI's own where its planes show one, and otherwise that of the slices.
 */
final class Thickness {
    /** A step that leaves out a plane is two spacings, so a shorter one than this leaves out none. */
    private static final double NO_GAP = 1.45;

    private static final double EVERY_OTHER = 2.2;
    private static final double ALIKE = 0.1;

    /** So many like steps in a row are a spacing, whatever the rest of the ROI has. */
    private static final int SURE_RUN = 3;

    private final Planes slices;
    private final Planes own;
    private final List<Box> boxes;
    private final boolean onSlices;
    private final OptionalDouble ownSpacingMm;
    private final boolean[] joined;

    /** Takes at least one level. If they are on the slices, each has a slice's own z. */
    Thickness(List<Drawing.Level> levels, Planes slices, boolean onSlices) {
        this.slices = slices;
        this.onSlices = onSlices;
        own = new Planes(levels.stream().mapToDouble(Drawing.Level::zMm).toArray(), 0);
        boxes = levels.stream().map(Drawing.Level::box).toList();
        ownSpacingMm = ownSpacingMm();
        boolean irregular = !onSlices
                && ownSpacingMm.isPresent()
                && steps().filter(n -> isLike(n, ownSpacingMm.getAsDouble())).count()
                        < 0.5 * steps().filter(this::canJoin).count();
        joined = new boolean[levels.size() - 1];
        steps().forEach(n -> joined[n] = joins(n, irregular));
    }

    double lowMm(int level) {
        return own.zMm()[level] - reachMm(level, level - 1, level);
    }

    double highMm(int level) {
        return own.zMm()[level] + reachMm(level, level, level - 1);
    }

    /** Returns the longest step within a solid that passes over a slice. */
    OptionalDouble coarsestMm() {
        return steps().filter(n -> joined[n] && own.stepMm(n) > NO_GAP * sliceMm(n))
                .mapToDouble(own::stepMm)
                .max();
    }

    /** Returns how many slices lie in the gaps between solids, counting a gap that holds none as one. */
    int bareSlices() {
        return steps().filter(n -> !joined[n])
                .map(n -> Math.max(1, slices.nearest(own.zMm()[n + 1]) - slices.nearest(own.zMm()[n]) - 1))
                .sum();
    }

    /** The first step is on the side that is asked for, and the second on the level's other side. */
    private double reachMm(int level, int step, int otherStep) {
        if (isJoined(step)) {
            return own.stepMm(step) / 2;
        }
        double zMm = own.zMm()[level];
        double sliceMm = onSlices ? slices.stepMm(slices.nearest(zMm) + step - level) : slices.stepAtMm(zMm);
        double spacingMm;
        if (isJoined(otherStep)) {
            spacingMm = isOneSlice(otherStep) ? sliceMm : own.stepMm(otherStep);
        } else {
            spacingMm = ownSpacingMm.orElse(sliceMm);
        }
        return (step >= 0 && step < joined.length ? Math.min(spacingMm, own.stepMm(step)) : spacingMm) / 2;
    }

    private boolean joins(int step, boolean irregular) {
        double stepMm = own.stepMm(step);
        boolean withinSlice = stepMm < NO_GAP * sliceMm(step);
        if (isOneSlice(step)) {
            return true;
        }
        if (!canJoin(step)) {
            return false;
        }
        if (runAround(step) >= SURE_RUN) {
            return true;
        }
        if (ownSpacingMm.isEmpty()) {
            return withinSlice && !onSlices;
        }
        return irregular
                ? withinSlice || stepMm < 1.9 * ownSpacingMm.getAsDouble()
                : stepMm < NO_GAP * ownSpacingMm.getAsDouble();
    }

    /** Returns the ROI's usual step, unless that is the slices' or may as well be the distance between separate parts. */
    private OptionalDouble ownSpacingMm() {
        int[] ranked = steps().filter(this::canJoin)
                .boxed()
                .sorted(Comparator.comparingDouble(own::stepMm))
                .mapToInt(n -> n)
                .toArray();
        if (ranked.length == 0) {
            return OptionalDouble.empty();
        }
        int usual = ranked[(ranked.length - 1) / 2];
        double usualMm = own.stepMm(usual);
        double inSlices = usualMm / sliceMm(usual);
        int[] stacked = Arrays.stream(ranked).filter(this::isStacked).toArray();
        long alike = Arrays.stream(stacked).filter(n -> isLike(n, usualMm)).count();
        boolean shown;
        if (isOneSlice(usual)) {
            shown = false;
        } else if (inSlices < NO_GAP && !onSlices) {
            shown = ranked.length > 2 || alike == ranked.length;
        } else if (!onSlices && Arrays.stream(stacked).anyMatch(n -> !isMultiple(own.stepMm(n), sliceMm(n)))) {
            shown = stacked.length >= 2 || inSlices < EVERY_OTHER;
        } else {
            int run = Arrays.stream(stacked)
                    .filter(n -> isLike(n, usualMm))
                    .map(this::runAround)
                    .max()
                    .orElse(0);
            shown = run >= SURE_RUN
                    || (alike >= 2 && inSlices < EVERY_OTHER && (run == 2 || steps().noneMatch(this::isOneSlice)))
                    || (run == 2 && steps().allMatch(n -> isMultiple(own.stepMm(n), usualMm)));
        }
        return shown ? OptionalDouble.of(usualMm) : OptionalDouble.empty();
    }

    /** Returns how many like steps between stacked contours stand in a row with this one, up to the number that matters. */
    private int runAround(int step) {
        int run = isStacked(step) ? 1 : 0;
        for (int direction = -1; direction <= 1 && run > 0; direction += 2) {
            for (int n = step + direction;
                    run < SURE_RUN && n >= 0 && n + 1 < own.count() && isStacked(n) && isLike(n, own.stepMm(step));
                    n += direction) {
                run++;
            }
        }
        return run;
    }

    private IntStream steps() {
        return IntStream.range(0, own.count() - 1);
    }

    private boolean isJoined(int step) {
        return step >= 0 && step < joined.length && joined[step];
    }

    private boolean canJoin(int step) {
        return own.stepMm(step)
                <= Math.max(Planes.WIDEST_STEP_MM + Planes.SAME_MM, Math.min(EVERY_OTHER * sliceMm(step), 21));
    }

    private boolean isOneSlice(int step) {
        return onSlices && slices.nearest(own.zMm()[step + 1]) - slices.nearest(own.zMm()[step]) == 1;
    }

    /** Contours that lie beside each other, and not one above the other, are no sign of a solid. */
    private boolean isStacked(int step) {
        return Polygons.overlap(boxes.get(step).widened(0.01), boxes.get(step + 1));
    }

    private boolean isLike(int step, double stepMm) {
        return Math.abs(own.stepMm(step) - stepMm) <= ALIKE * stepMm;
    }

    private double sliceMm(int step) {
        return slices.stepAtMm(own.zMm()[step] + own.stepMm(step) / 2);
    }

    private static boolean isMultiple(double stepMm, double ofMm) {
        return Math.abs(Math.IEEEremainder(stepMm, ofMm)) <= Snapping.ROUNDING_MM + 0.01 * stepMm;
    }
}
