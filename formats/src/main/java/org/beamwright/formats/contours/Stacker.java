package org.beamwright.formats.contours;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** Makes solids of a structure set's flat contours, by one rule with and without the CT. */
@Internal
public final class Stacker {
    /** How far a contour is moved to a slice, as a share of their spacing. Slices that were only worked out are trusted less. */
    private static final double TO_CT_SLICE = 0.5;

    private static final double TO_ABSENT_SLICE = 0.25;

    private final Planes slices;
    private final double furthest;
    private final Consumer<String> warnings;

    /** Without a CT, all the set's drawings together show where its slices lay. */
    public Stacker(Optional<Planes> ct, List<Drawing> drawings, Consumer<String> warnings) {
        this.warnings = warnings;
        slices = ct.orElseGet(() -> AbsentSlices.shownBy(drawings, warnings));
        furthest = ct.isPresent() ? TO_CT_SLICE : TO_ABSENT_SLICE;
    }

    /** Returns nothing if every contour lies beyond the CT. */
    public Optional<Roi> solid(String name, String type, Drawing whole) {
        Drawing drawing = whole.within(slices);
        if (drawing.contourCount() < whole.contourCount()) {
            warnings.accept(
                    "Dropped " + (whole.contourCount() - drawing.contourCount()) + " of the " + whole.contourCount()
                            + " contours of " + Words.quote(name) + ": they lie beyond the ends of the CT");
        }
        if (drawing.contourCount() == 0) {
            return Optional.empty();
        }
        double thinnestMm = IntStream.range(0, slices.count())
                .mapToDouble(slices::stepMm)
                .min()
                .orElseThrow();
        List<Drawing.Level> levels = drawing.levels(thinnestMm);
        double[] zMm = levels.stream().mapToDouble(Drawing.Level::zMm).toArray();
        // A leaning plane lies at every height near its slice, so only one that is there already counts as on it.
        boolean onSlices = Snapping.fits(zMm, slices, drawing.lean().isLevel() ? furthest : 0.1);
        if (onSlices) {
            levels = levels.stream()
                    .map(level -> new Drawing.Level(slices.zMm()[slices.nearest(level.zMm())], level.polygons()))
                    .toList();
        }
        Thickness thickness = new Thickness(levels, slices, onSlices);
        thickness
                .coarsestMm()
                .ifPresent(stepMm -> warnings.accept(Words.quote(name) + " has contours only every "
                        + Decimals.significant(stepMm, 3) + " mm, and was taken as solid between them"));
        if (thickness.bareSlices() > 0) {
            warnings.accept(Words.quote(name) + " has no contour on " + thickness.bareSlices()
                    + " of the slices between its ends, and is empty there");
        }
        List<Roi.Slab> slabs = slabs(name, levels, thickness, drawing.isExclusive());
        return slabs.isEmpty()
                ? Optional.empty()
                : Optional.of(new Roi(name, type, Tips.closed(slabs), drawing.lean(), Optional.empty()));
    }

    private List<Roi.Slab> slabs(String name, List<Drawing.Level> levels, Thickness thickness, boolean exclusive) {
        List<Roi.Slab> slabs = new ArrayList<>();
        int repeated = 0;
        int crossed = 0;
        for (int n = 0; n < levels.size(); n++) {
            List<double[]> once = Repeats.without(levels.get(n).polygons());
            Optional<List<double[]>> joined = exclusive ? Optional.empty() : Crossings.joined(name, once);
            repeated += once.size() < levels.get(n).polygons().size() ? 1 : 0;
            crossed += joined.isPresent() ? 1 : 0;
            if (!joined.orElse(once).isEmpty()) {
                slabs.add(new Roi.Slab(thickness.lowMm(n), thickness.highMm(n), joined.orElse(once)));
            }
        }
        if (repeated > 0) {
            warnings.accept(Words.quote(name) + " repeats an outline on " + repeated
                    + " of its slices; each was counted once, and not as a hole in itself");
        }
        if (crossed > 0) {
            warnings.accept(
                    Words.quote(name) + " has outlines that cross on " + crossed + " of its slices; they were joined");
        }
        return slabs;
    }
}
