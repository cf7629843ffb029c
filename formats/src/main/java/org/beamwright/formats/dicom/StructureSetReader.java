package org.beamwright.formats.dicom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.beamwright.core.material.Material;
import org.beamwright.formats.anatomy.CaseRoi;
import org.beamwright.formats.contours.Drawing;
import org.beamwright.formats.contours.Planes;
import org.beamwright.formats.contours.Stacker;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.TextEncoding;
import org.beamwright.formats.text.Words;

/** Reads a structure set's ROIs in the order of their numbers, and says what it leaves out. */
final class StructureSetReader {
    static final int MAX_ROIS = 1000;
    private static final double DENSEST = 25;

    private final DataSet set;
    private final List<String> warnings;
    private final List<String> points = new ArrayList<>();
    private final List<String> empty = new ArrayList<>();

    private record Drawn(String name, String type, OptionalDouble density, Drawing drawing) {}

    private StructureSetReader(DataSet set, List<String> warnings) {
        this.set = set;
        this.warnings = warnings;
    }

    /** Keeps the ROIs in the CT's frame of reference; if none is, or there is no CT, those in the set's main one. */
    static List<CaseRoi> read(DataSet set, Optional<Planes> ct, String ctFrame, List<String> warnings) {
        String frame = DicomHeader.roiFrames(set).contains(ctFrame)
                ? ctFrame
                : DicomHeader.of(set).frameOfReferenceUid();
        List<Drawn> drawn = new StructureSetReader(set, warnings).drawn(frame);
        Stacker stacker = new Stacker(ct, drawn.stream().map(Drawn::drawing).toList(), warnings::add);
        List<CaseRoi> regions = new ArrayList<>();
        for (Drawn roi : drawn) {
            stacker.solid(roi.name, roi.type, roi.drawing)
                    .ifPresent(solid -> regions.add(new CaseRoi(solid, roi.density)));
        }
        return regions;
    }

    /** Warns if the first of the names that is not plain ASCII is in a code page that nothing names. */
    static void warnOfGuessedName(List<DataSet> items, Tag name) {
        items.stream()
                .filter(item -> item.isGuessed(name))
                .findFirst()
                .ifPresent(item -> TextEncoding.warnOfGuess(item.source(), item.text(name)));
    }

    private List<Drawn> drawn(String frame) {
        if (!set.has(Tag.ROI_CONTOUR_SEQUENCE) || !set.has(Tag.STRUCTURE_SET_ROI_SEQUENCE)) {
            throw set.damage("it is cut short or corrupt: its list of ROIs or of their contours is missing");
        }
        Map<Integer, List<DataSet>> definitions = byNumber(Tag.STRUCTURE_SET_ROI_SEQUENCE, Tag.ROI_NUMBER);
        Map<Integer, List<DataSet>> contours = byNumber(Tag.ROI_CONTOUR_SEQUENCE, Tag.REFERENCED_ROI_NUMBER);
        Map<Integer, List<DataSet>> observations =
                byNumber(Tag.RT_ROI_OBSERVATIONS_SEQUENCE, Tag.REFERENCED_ROI_NUMBER);
        if (definitions.size() > MAX_ROIS) {
            throw set.refusal(
                    "it has more than the limit of " + MAX_ROIS + " ROIs; export only those that the plan needs");
        }
        warnOfGuessedName(set.items(Tag.STRUCTURE_SET_ROI_SEQUENCE), Tag.ROI_NAME);
        List<Drawn> drawn = new ArrayList<>();
        definitions.forEach((number, defined) -> {
            if (defined.size() > 1) {
                throw set.damage("two ROIs have the number " + number);
            }
            String written = defined.get(0).text(Tag.ROI_NAME);
            String name = written.isEmpty() ? "ROI " + number : written;
            if (!List.of("", frame).contains(defined.get(0).text(Tag.REFERENCED_FRAME_OF_REFERENCE_UID))) {
                warnings.add("Skipped " + Words.quote(name) + ": it is in another frame of reference");
                return;
            }
            List<DataSet> observed = observations.getOrDefault(number, List.of());
            String type = observed.isEmpty()
                    ? ""
                    : observed.get(0).text(Tag.RT_ROI_INTERPRETED_TYPE).toUpperCase(Locale.ROOT);
            drawing(name, contours.getOrDefault(number, List.of()))
                    .ifPresent(drawing -> drawn.add(new Drawn(name, type, density(name, observed), drawing)));
        });
        warnOfSkipped("points or lines, which have no volume", points);
        warnOfSkipped("ROIs with no contours", empty);

        warnOfSkipped(
                "the contours of ROIs that the set does not define",
                contours.keySet().stream()
                        .filter(n -> !definitions.containsKey(n))
                        .map(n -> "ROI " + n)
                        .toList());
        return drawn;
    }

    private Map<Integer, List<DataSet>> byNumber(Tag sequence, Tag number) {
        return set.items(sequence).stream()
                .collect(Collectors.groupingBy(item -> item.integer(number), TreeMap::new, Collectors.toList()));
    }

    /** Returns the ROI's stated density in g/cm³. */
    private OptionalDouble density(String name, List<DataSet> observations) {
        Map<String, Double> stated = new HashMap<>();
        for (DataSet observation : observations) {
            for (DataSet property : observation.items(Tag.ROI_PHYSICAL_PROPERTIES_SEQUENCE)) {
                stated.put(
                        property.text(Tag.ROI_PHYSICAL_PROPERTY),
                        Decimals.parse(property.text(Tag.ROI_PHYSICAL_PROPERTY_VALUE)));
            }
        }
        Double mass = stated.get("REL_MASS_DENSITY");
        Double value = mass != null ? mass : stated.get("REL_ELEC_DENSITY");
        if (value == null) {
            return OptionalDouble.empty();
        }
        if (!(value >= 0 && value <= DENSEST)) {
            warnings.add("Skipped the density given for " + Words.quote(name)
                    + ": no matter has it; --override ROI=DENSITY gives another");
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(mass != null ? mass : massDensity(value));
    }

    /** Returns the density to which the dose engines give this many electrons. */
    private static double massDensity(double electronDensity) {
        double low = 0;
        double high = 2 * DENSEST;
        while (high - low > 1e-7) {
            double middle = (low + high) / 2;
            if (Material.electronDensity(middle) < electronDensity) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private Optional<Drawing> drawing(String name, List<DataSet> holders) {
        List<DataSet> items = holders.stream()
                .flatMap(holder -> holder.items(Tag.CONTOUR_SEQUENCE).stream())
                .toList();
        List<double[]> closed = new ArrayList<>();
        boolean exclusive = false;
        for (DataSet item : items) {
            double[] xyz = item.numbers(Tag.CONTOUR_DATA);
            if (xyz.length % 3 != 0 || item.integer(Tag.NUMBER_OF_CONTOUR_POINTS, xyz.length / 3) != xyz.length / 3) {
                throw set.damage(
                        "a contour of " + Words.quote(name) + " does not have the number of points that it states");
            }
            String type = item.text(Tag.CONTOUR_GEOMETRIC_TYPE).toUpperCase(Locale.ROOT);
            if (xyz.length >= 9 && isClosed(type, xyz)) {
                if (Arrays.stream(xyz).anyMatch(mm -> Math.abs(mm) > ImagePlane.MAX_COORDINATE_MM)) {
                    throw set.damage("a point of " + Words.quote(name) + " is impossibly far from the origin");
                }
                closed.add(xyz);
                exclusive |= type.endsWith("XOR");
            }
        }
        if (closed.isEmpty()) {
            (items.isEmpty() ? empty : points).add(name);
            return Optional.empty();
        }
        Optional<Drawing> drawing = Drawing.of(closed, exclusive);
        if (drawing.isEmpty()) {
            warnings.add("Skipped " + Words.quote(name) + ": its contours are tilted out of the axial plane, by over "
                    + Drawing.STEEPEST_DEG + " degrees or each in its own way");
        } else if (closed.size() < items.size()) {
            warnings.add("Skipped " + (items.size() - closed.size()) + " of the contours of " + Words.quote(name)
                    + ": open, or of only one or two points");
        }
        return drawing;
    }

    /** INTERPOLATED_PLANAR is no term of the standard's, but marks contours that a system filled in between drawn ones. */
    private static boolean isClosed(String type, double[] xyz) {
        boolean endsAtItsStart = xyz.length >= 12 && Arrays.equals(xyz, 0, 3, xyz, xyz.length - 3, xyz.length);
        return type.startsWith("CLOSED")
                || type.startsWith("INTERPOLATED")
                || (endsAtItsStart && (type.isEmpty() || type.equals("OPEN_PLANAR")));
    }

    private void warnOfSkipped(String what, List<String> names) {
        if (!names.isEmpty()) {
            warnings.add(
                    "Skipped " + what + ": " + names.stream().map(Words::quote).collect(Collectors.joining(", ")));
        }
    }
}
