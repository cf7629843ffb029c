package org.beamwright.formats.dicom;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.text.Words;

/** Reads a structure set's ROIs in the order of their numbers, and says what it leaves out. */
final class StructureSetReader {
    static final int MAX_ROIS = 1000;
    /** A contour whose points differ more in z is not axial. */
    private static final double FLAT_MM = 0.5;

    private final DataSet set;
    private final List<String> warnings;
    private final List<String> points = new ArrayList<>();
    private final List<String> empty = new ArrayList<>();
    private final List<String> overridden = new ArrayList<>();

    private record Drawn(String name, String type, List<Stacker.Contour> contours) {}

    private StructureSetReader(DataSet set, List<String> warnings) {
        this.set = set;
        this.warnings = warnings;
    }

    /** Without a CT's planes, each ROI's own planes give its slabs their thickness. */
    static List<Roi> read(DataSet set, Optional<Planes> ct, List<String> warnings) {
        List<Drawn> drawn = new StructureSetReader(set, warnings).drawn();
        Stacker stacker = new Stacker(
                ct, drawn.stream().flatMap(roi -> roi.contours.stream()).toList(), warnings);
        List<Roi> rois = new ArrayList<>();
        for (Drawn roi : drawn) {
            List<Roi.Slab> slabs = Tips.closed(stacker.slabs(roi.name, roi.contours));
            if (!slabs.isEmpty()) {
                rois.add(new Roi(roi.name, roi.type, slabs));
            }
        }
        return rois;
    }

    private List<Drawn> drawn() {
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
        String frame = DicomHeader.of(set).frameOfReferenceUid();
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
            List<Stacker.Contour> closed = closedContours(name, contours.getOrDefault(number, List.of()));
            if (!closed.isEmpty()) {
                drawn.add(new Drawn(name, type(name, observations.getOrDefault(number, List.of())), closed));
            }
        });
        warnOfSkipped("points or lines, which have no volume", points);
        warnOfSkipped("ROIs with no contours", empty);
        warnOfSkipped("the densities given for ROIs, in favour of the CT's", overridden);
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

    private String type(String name, List<DataSet> observations) {
        if (observations.stream()
                .anyMatch(item ->
                        !item.items(Tag.ROI_PHYSICAL_PROPERTIES_SEQUENCE).isEmpty())) {
            overridden.add(name);
        }
        return observations.isEmpty() ? "" : observations.get(0).text(Tag.RT_ROI_INTERPRETED_TYPE);
    }

    private List<Stacker.Contour> closedContours(String name, List<DataSet> holders) {
        List<DataSet> items = holders.stream()
                .flatMap(holder -> holder.items(Tag.CONTOUR_SEQUENCE).stream())
                .toList();
        List<Stacker.Contour> closed = new ArrayList<>();
        for (DataSet item : items) {
            double[] xyz = item.numbers(Tag.CONTOUR_DATA);
            if (xyz.length % 3 != 0 || item.integer(Tag.NUMBER_OF_CONTOUR_POINTS, xyz.length / 3) != xyz.length / 3) {
                throw set.damage(
                        "a contour of " + Words.quote(name) + " does not have the number of points that it states");
            }
            if (xyz.length >= 9 && item.text(Tag.CONTOUR_GEOMETRIC_TYPE).startsWith("CLOSED")) {
                Optional<Stacker.Contour> contour = contour(name, xyz);
                if (contour.isEmpty()) {
                    warnings.add("Skipped " + Words.quote(name) + ": its contours are tilted out of the axial plane");
                    return List.of();
                }
                closed.add(contour.get());
            }
        }
        if (closed.isEmpty()) {
            (items.isEmpty() ? empty : points).add(name);
        } else if (closed.size() < items.size()) {
            warnings.add("Skipped " + (items.size() - closed.size()) + " of the contours of " + Words.quote(name)
                    + ": open, or of only one or two points");
        }
        return closed;
    }

    /** Returns nothing for a contour that is not axial. */
    private Optional<Stacker.Contour> contour(String name, double[] xyz) {
        double[] polygon = new double[xyz.length / 3 * 2];
        double lowMm = xyz[2];
        double highMm = xyz[2];
        for (int n = 0; n < xyz.length / 3; n++) {
            polygon[2 * n] = xyz[3 * n];
            polygon[2 * n + 1] = xyz[3 * n + 1];
            lowMm = Math.min(lowMm, xyz[3 * n + 2]);
            highMm = Math.max(highMm, xyz[3 * n + 2]);
            if (Math.abs(xyz[3 * n]) + Math.abs(xyz[3 * n + 1]) + Math.abs(xyz[3 * n + 2])
                    > ImagePlane.MAX_COORDINATE_MM) {
                throw set.damage("a point of " + Words.quote(name) + " is impossibly far from the origin");
            }
        }
        return highMm - lowMm > FLAT_MM
                ? Optional.empty()
                : Optional.of(new Stacker.Contour((lowMm + highMm) / 2, polygon));
    }

    private void warnOfSkipped(String what, List<String> names) {
        if (!names.isEmpty()) {
            warnings.add(
                    "Skipped " + what + ": " + names.stream().map(Words::quote).collect(Collectors.joining(", ")));
        }
    }
}
