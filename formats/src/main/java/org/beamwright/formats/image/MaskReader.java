package org.beamwright.formats.image;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.formats.contours.MaskSlabs;
import org.beamwright.formats.contours.Roi;
import org.beamwright.formats.text.Words;

/** Finds the structures in an image: one mask that its file names, or a label map. */
final class MaskReader {
    static final int MAX_STRUCTURES = 1000;

    /** An image with no names and more values than this is taken for a picture. TotalSegmentator has 117. */
    private static final int MOST_UNNAMED = 150;

    private static final int MOST_VALUES = 1 << 16;

    private final Volume volume;
    private final ImageFile file;
    private final Grid window;
    private final Consumer<String> warnings;
    private final SortedSet<Long> values = new TreeSet<>();
    private boolean whole = true;
    private double least;
    private double most;

    private MaskReader(Volume volume, Grid window, Consumer<String> warnings) {
        this.volume = volume;
        this.window = window;
        this.warnings = warnings;
        file = volume.file();
        double previous = 0;
        for (int layer = 0; layer < volume.header().layers(); layer++) {
            for (int k = 0; k < window.nz(); k++) {
                for (double value : volume.slice(window, k, layer)) {
                    if (value != previous && !Double.isNaN(value)) {
                        note(value);
                        previous = value;
                    }
                }
            }
        }
        values.remove(0L);
    }

    /** Skips, with a warning, an image that is empty or no mask. */
    static List<Roi> read(Volume volume, MaskSlabs tracer, Consumer<String> warnings) {
        if (volume.header().layers() > MAX_STRUCTURES) {
            throw volume.file().refusal("it has more than the limit of " + MAX_STRUCTURES + " layers; export fewer");
        }
        Optional<MaskReader> reader = volume.occupied().map(window -> new MaskReader(volume, window, warnings));
        if (reader.isEmpty() || (reader.get().least == 0 && reader.get().most == 0)) {
            warnings.accept("Skipped " + Words.quote(volume.file().stem()) + ": it has no voxel");
            return List.of();
        }
        return reader.get().solids(reader.get().labels(), tracer);
    }

    private void note(double value) {
        // A writer that scales its integers gives back 1 as 0.99999994.
        whole &= Math.abs(value - Math.rint(value)) < 1e-3;
        least = Math.min(least, value);
        most = Math.max(most, value);
        if (values.size() <= MOST_VALUES) {
            values.add(Math.round(value));
        }
    }

    private List<Label> labels() {
        boolean layered = volume.header().layers() > 1;
        if (!whole && !layered && least > -0.25 && most >= 0.5 && most < 1.25) {
            warnings.accept(
                    Words.quote(file.stem()) + " has values between 0 and 1; those from 0.5 up were taken as inside");
            return List.of(Label.of(file.stem(), 1));
        }
        if (!whole || least < 0 || values.size() > MOST_VALUES) {
            return skipped("its values are not those of a mask or a label map");
        }
        List<Label> listed = listed(layered);
        if (!listed.isEmpty()) {
            return withUnlisted(listed);
        }
        if (layered) {
            return skipped("it has " + volume.header().layers() + " layers and nothing names them");
        }
        if (values.size() == 1) {
            return List.of(Label.of(file.stem(), values.first()));
        }
        return values.size() > MOST_UNNAMED
                ? skipped("it has too many values for a label map with no names")
                : withUnlisted(List.of());
    }

    private List<Label> listed(boolean layered) {
        List<Label> listed = volume.header().labels().isEmpty()
                ? listedBeside(layered)
                : volume.header().labels();
        if (listed.size() > MAX_STRUCTURES) {
            listed = listed.stream()
                    .filter(label -> values.contains(label.value()))
                    .limit(MAX_STRUCTURES + 1)
                    .toList();
        }
        int bits = 8 * volume.header().type().bytes;
        List<Label> placed = listed.stream()
                .filter(label -> label.isBit() || label.value() != 0)
                .map(label -> label.isBit()
                        ? new Label(label.name(), (int) (label.value() / bits), label.value() % bits, true)
                        : label)
                .toList();
        if (placed.stream().anyMatch(label -> label.layer() >= volume.header().layers())) {
            throw file.damage("its names are of more layers than it has");
        }
        if (layered
                && placed.stream().allMatch(label -> label.layer() == 0 && !label.isBit())
                && volume.header().labels().isEmpty()) {
            return List.of();
        }
        return placed;
    }

    /** A plain mask keeps its file's name, whatever a note beside it or another image's list says of the value 1. */
    private List<Label> listedBeside(boolean layered) {
        String stem = Words.key(file.stem());
        boolean several = layered || values.size() > 1;
        List<Label> own = LabelList.ownOf(file);
        if (!own.isEmpty() && (several || own.get(0).isBit() || stem.matches(".*(label|seg).*"))) {
            return own;
        }
        return several || stem.matches("labels?|labelmap|seg(mentation)?|ss(img)?")
                ? LabelList.sharedWith(file, layered || stem.matches("ss(img)?"))
                : List.of();
    }

    private List<Label> withUnlisted(List<Label> listed) {
        List<Label> unlisted = values.stream()
                .filter(value -> listed.stream().noneMatch(label -> label.isBit() || label.value() == value))
                .limit(MAX_STRUCTURES + 1)
                .map(value -> Label.of(file.stem() + "_" + value, value))
                .toList();
        if (listed.size() + unlisted.size() > MAX_STRUCTURES) {
            throw file.refusal("it has more than the limit of " + MAX_STRUCTURES
                    + " labels; export only those that the plan needs");
        }
        if (!unlisted.isEmpty()) {
            warnings.accept(file.name() + " has no name for " + unlisted.size() + " of its labels, so they are called "
                    + Words.quote(unlisted.get(0).name()) + " and so on; name them in "
                    + Words.quote(file.stem() + ".txt") + " with lines like \"1 PTV\"");
        }
        return Stream.concat(listed.stream(), unlisted.stream()).toList();
    }

    private List<Label> skipped(String cause) {
        warnings.accept("Skipped " + file.name() + ": " + cause);
        return List.of();
    }

    private List<Roi> solids(List<Label> labels, MaskSlabs tracer) {
        List<List<Roi.Slab>> slabs =
                labels.stream().<List<Roi.Slab>>map(label -> new ArrayList<>()).toList();
        for (int layer : labels.stream().map(Label::layer).distinct().toList()) {
            int[] inLayer = IntStream.range(0, labels.size())
                    .filter(n -> labels.get(n).layer() == layer)
                    .toArray();
            Map<Long, int[]> holders = new HashMap<>();
            for (int k = 0; k < window.nz(); k++) {
                double zMm = window.originMm().z() + k * window.spacingMm().z();
                double halfMm = window.spacingMm().z() / 2;
                cells(
                                volume.slice(window, k, layer),
                                value -> holders.computeIfAbsent(
                                        value,
                                        absent -> Arrays.stream(inLayer)
                                                .filter(n -> labels.get(n).holds(value))
                                                .toArray()))
                        .forEach((n, cells) ->
                                slabs.get(n).add(tracer.slab(file.name(), window, cells, zMm - halfMm, zMm + halfMm)));
            }
        }
        List<Roi> solids = new ArrayList<>();
        List<String> empty = new ArrayList<>();
        for (int n = 0; n < labels.size(); n++) {
            if (slabs.get(n).isEmpty()) {
                empty.add(Words.quote(labels.get(n).name()));
            } else {
                solids.add(Roi.ofMask(labels.get(n).name(), slabs.get(n), Optional.of(window)));
            }
        }
        if (!empty.isEmpty()) {
            warnings.accept("Skipped labels with no voxel: " + String.join(", ", empty));
        }
        return solids;
    }

    /** Returns the cells of each label in a slice, given the labels that hold a value. */
    private static Map<Integer, BitSet> cells(double[] slice, Function<Long, int[]> holders) {
        Map<Integer, BitSet> cells = new HashMap<>();
        for (int from = 0, to = 1; from < slice.length; from = to++) {
            while (to < slice.length && Double.compare(slice[to], slice[from]) == 0) {
                to++;
            }
            for (int label : holders.apply(Math.round(slice[from]))) {
                cells.computeIfAbsent(label, absent -> new BitSet()).set(from, to);
            }
        }
        return cells;
    }
}
