package org.beamwright.formats.dicom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.beamwright.formats.anatomy.CaseRoi;
import org.beamwright.formats.contours.MaskSlabs;
import org.beamwright.formats.contours.Planes;
import org.beamwright.formats.contours.Roi;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Pixels;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** Reads the segments of a DICOM SEG: binary, fractional (from half the maximum up) or a label map. */
final class SegmentationReader {
    private static final Set<String> CLASSES = Set.of("1.2.840.10008.5.1.4.1.1.66.4", "1.2.840.10008.5.1.4.1.1.66.7");

    /** A spacing that differs from the CT's by less than this share is the CT's. */
    private static final double ALIKE = 0.2;

    private final DataSet file;
    private final List<DataSet> frames;
    private final List<ImagePlane> planes;
    private final Optional<Planes> slices;
    private final double spacingMm;

    private SegmentationReader(DataSet file, Optional<Planes> ct) {
        this.file = file;
        frames = Frames.of(file, Contents.KEPT);
        planes = frames.stream().map(ImagePlane::new).toList();
        double[] zMm = planes.stream().mapToDouble(ImagePlane::zMm).sorted().toArray();
        double closestMm = IntStream.range(1, zMm.length)
                .mapToDouble(n -> zMm[n] - zMm[n - 1])
                .filter(step -> step > Planes.SAME_MM)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        double betweenMm = Math.abs(frames.get(0).number(Tag.SPACING_BETWEEN_SLICES, 0));
        double thicknessMm = frames.get(0).number(Tag.SLICE_THICKNESS, 0);
        // Empty frames are left out, so the steps between frames show the spacing only where they agree with what is
        // stated.
        double statedMm = betweenMm > 0 ? betweenMm : thicknessMm;
        spacingMm = statedMm > 0 && closestMm > (betweenMm > 0 ? 1.01 : 1.5) * statedMm ? statedMm : closestMm;
        slices = ct.filter(own -> Arrays.stream(zMm).allMatch(z -> isOnSlice(z, own)))
                .filter(own -> statedMm <= 0
                        || Arrays.stream(zMm).anyMatch(z -> spacingMm < (1 + ALIKE) * own.stepMm(own.nearest(z))));
        if (slices.isEmpty() && !(spacingMm > Planes.SAME_MM && spacingMm <= 2 * Planes.WIDEST_STEP_MM)) {
            throw file.refusal(
                    "this DICOM SEG states no usable spacing of its frames; add the CT that it was drawn on");
        }
    }

    static boolean isSegmentation(String sopClassUid) {
        return CLASSES.contains(sopClassUid);
    }

    /** Returns the segments in the order of their numbers. */
    static List<CaseRoi> read(DataSet file, Optional<Planes> ct, MaskSlabs tracer, List<String> warnings) {
        SegmentationReader reader = new SegmentationReader(file, ct);
        SortedMap<Integer, String> names = reader.names();
        Map<Integer, List<Roi.Slab>> slabs = reader.slabs(names.keySet(), tracer);
        List<CaseRoi> regions = new ArrayList<>();
        names.forEach((number, name) -> {
            List<Roi.Slab> own = slabs.get(number);
            if (own == null) {
                warnings.add("Skipped " + Words.quote(name) + ": it has no voxel");
            } else {
                regions.add(CaseRoi.of(Roi.ofMask(name, own, Optional.empty())));
            }
        });
        return regions;
    }

    private static boolean isOnSlice(double zMm, Planes ct) {
        int slice = ct.nearest(zMm);
        return slice >= 0 && Math.abs(ct.zMm()[slice] - zMm) < 0.05 * ct.stepMm(slice);
    }

    private boolean isLabelMap() {
        return file.text(Tag.SEGMENTATION_TYPE).equals("LABELMAP");
    }

    private SortedMap<Integer, String> names() {
        List<DataSet> segments = file.items(Tag.SEGMENT_SEQUENCE);
        if (segments.size() > StructureSetReader.MAX_ROIS) {
            throw file.refusal("it has more than the limit of " + StructureSetReader.MAX_ROIS
                    + " segments; export only those that the plan needs");
        }
        StructureSetReader.warnOfGuessedName(segments, Tag.SEGMENT_LABEL);
        SortedMap<Integer, String> names = new TreeMap<>();
        for (DataSet segment : segments) {
            int number = segment.integer(Tag.SEGMENT_NUMBER);
            String label = segment.text(Tag.SEGMENT_LABEL);
            if (names.put(number, label.isEmpty() ? "Segment " + number : label) != null) {
                throw file.damage("two segments have the number " + number);
            }
        }
        if (isLabelMap()) {
            names.remove(0);
        }
        return names;
    }

    private Map<Integer, List<Roi.Slab>> slabs(Set<Integer> numbers, MaskSlabs tracer) {
        Pixels pixels = new Pixels(file);
        int least = file.text(Tag.SEGMENTATION_TYPE).equals("FRACTIONAL")
                ? Math.max(1, (file.integer(Tag.MAXIMUM_FRACTIONAL_VALUE, 255) + 1) / 2)
                : 1;
        Map<Integer, List<Roi.Slab>> slabs = new HashMap<>();
        for (int frame : IntStream.range(0, frames.size())
                .boxed()
                .sorted(Comparator.comparingDouble(n -> planes.get(n).zMm()))
                .toList()) {
            ImagePlane plane = planes.get(frame);
            int[] stored = pixels.frame(frame);
            if (stored.length
                    != frames.get(frame).integer(Tag.ROWS) * frames.get(frame).integer(Tag.COLUMNS)) {
                throw file.damage("its frames differ in size");
            }
            int own = isLabelMap()
                    ? 0
                    : frames.get(frame)
                            .integer(
                                    Tag.REFERENCED_SEGMENT_NUMBER,
                                    numbers.size() == 1 ? numbers.iterator().next() : -1);
            float[] labels = new float[stored.length];
            for (int n = 0; n < labels.length; n++) {
                labels[n] = stored[n] < least ? Float.NaN : isLabelMap() ? stored[n] : own;
            }
            layers(plane.align(labels, Float.NaN), numbers).forEach((number, layer) -> {
                List<Roi.Slab> below = slabs.computeIfAbsent(number, absent -> new ArrayList<>());
                double lowMm =
                        slices.map(ct -> ct.lowMm(ct.nearest(plane.zMm()))).orElse(plane.zMm() - spacingMm / 2);
                double highMm =
                        slices.map(ct -> ct.highMm(ct.nearest(plane.zMm()))).orElse(plane.zMm() + spacingMm / 2);
                if (!below.isEmpty() && below.get(below.size() - 1).highMm() > (lowMm + highMm) / 2) {
                    throw file.refusal("segment " + number + " has two frames at z = " + Decimals.fixed(plane.zMm(), 1)
                            + " mm; export one time point");
                }
                below.add(tracer.slab(file.source(), plane.grid(), layer, lowMm, highMm));
            });
        }
        return slabs;
    }

    private Map<Integer, BitSet> layers(float[] labels, Set<Integer> numbers) {
        Map<Integer, BitSet> layers = new HashMap<>();
        for (int cell = 0; cell < labels.length; cell++) {
            if (!Float.isNaN(labels[cell])) {
                layers.computeIfAbsent((int) labels[cell], number -> {
                            if (!numbers.contains(number)) {
                                throw file.damage("a frame belongs to no segment that the file defines");
                            }
                            return new BitSet();
                        })
                        .set(cell);
            }
        }
        return layers;
    }
}
