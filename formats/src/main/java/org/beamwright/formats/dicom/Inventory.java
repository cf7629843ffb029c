package org.beamwright.formats.dicom;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.DicomFile;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.text.Words;

/** The CT series and structure sets among a case's files, and the choice of the pair to read. */
final class Inventory {
    private static final int LISTED = 12;
    private static final List<Tag> KEPT = Stream.concat(
                    SourceStudy.SHARED.stream(),
                    Stream.of(
                            Tag.ISSUER_OF_PATIENT_ID,
                            Tag.SERIES_INSTANCE_UID,
                            Tag.SERIES_DESCRIPTION,
                            Tag.SERIES_NUMBER,
                            Tag.STRUCTURE_SET_LABEL,
                            Tag.PATIENT_POSITION,
                            Tag.IMAGE_POSITION_PATIENT,
                            Tag.IMAGE_ORIENTATION_PATIENT,
                            Tag.PIXEL_SPACING,
                            Tag.ROWS,
                            Tag.COLUMNS,
                            Tag.SLICE_THICKNESS,
                            Tag.GANTRY_DETECTOR_TILT))
            .toList();

    private final DicomSource source;
    private final List<String> warnings;
    private final Map<String, List<Entry>> series = new LinkedHashMap<>();
    private final List<Entry> sets = new ArrayList<>();

    /** One file, with the few attributes that choosing and sorting need. */
    record Entry(DicomFile file, DicomHeader header, DataSet brief) {}

    /** The slices are empty for a structure set that came alone. */
    record Choice(List<Entry> slices, Optional<Entry> set) {}

    Inventory(DicomSource source, List<String> warnings) {
        this.source = source;
        this.warnings = warnings;
        Set<List<String>> seen = new HashSet<>();
        List<String> misnamed = new ArrayList<>();
        for (DicomFile file : source.files()) {
            Optional<DataSet> data = file.read(DicomHeader.BULK, uid -> isUsed(DicomKind.ofClass(uid)));
            if (data.isPresent() && isUsed(DicomKind.of(data.get()))) {
                add(new Entry(file, DicomHeader.of(data.get()), data.get().only(KEPT)), seen);
            } else if (data.isEmpty() && fileName(file.name()).matches("(?i)[^.].*\\.dcm")) {
                misnamed.add(fileName(file.name()));
            }
        }
        if (series.isEmpty() && sets.isEmpty()) {
            throw source.refusal(
                    "it holds no DICOM CT slices and no structure set; export the CT as single slices (CT Image Storage) with its RTSTRUCT");
        }
        if (!misnamed.isEmpty()) {
            warnings.add("Skipped " + Words.quote(misnamed.get(0))
                    + (misnamed.size() > 1 ? " and " + (misnamed.size() - 1) + " more" : "")
                    + ": not DICOM, despite the name");
        }
    }

    Choice choose(DicomOptions options) {
        List<List<Entry>> cts = named(
                series.values().stream().flatMap(Inventory::scans).toList(),
                options.series(),
                "--series",
                Inventory::seriesNames,
                Inventory::describeSeries);
        List<Entry> wanted =
                named(sets, options.structureSet(), "--structure-set", Inventory::setNames, Inventory::describeSet);
        List<Choice> choices;
        if (cts.isEmpty()) {
            choices = wanted.stream()
                    .map(set -> new Choice(List.of(), Optional.of(set)))
                    .toList();
        } else if (wanted.isEmpty()) {
            choices = cts.stream().map(ct -> new Choice(ct, Optional.empty())).toList();
        } else {
            choices = pairs(cts, wanted, Inventory::refersTo);
            if (choices.isEmpty()) {
                choices = pairs(cts, wanted, Inventory::sharesFrame);
            }
        }
        if (choices.isEmpty()) {
            throw source.refusal(
                    "no structure set refers to a CT series here or shares its frame of reference; export the CT that the structures were drawn on"
                            + listing("CT series", cts, Inventory::describeSeries)
                            + listing("Structure sets", wanted, Inventory::describeSet));
        }
        if (choices.size() > 1) {
            throw ambiguity(choices);
        }
        Choice choice = choices.get(0);
        if (!choice.slices.isEmpty()) {
            choice.set.ifPresent(set -> warnOfPair(choice.slices, set, cts.size() > 1 || wanted.size() > 1));
        }
        return choice;
    }

    private static boolean isUsed(DicomKind kind) {
        return kind == DicomKind.CT || kind == DicomKind.RTSTRUCT;
    }

    private void add(Entry entry, Set<List<String>> seen) {
        DicomHeader header = entry.header;
        // A second copy of a file is harmless. Some exporters reuse UIDs, so these alone do not show a copy.
        boolean isSlice = header.kind() == DicomKind.CT;
        String detail = isSlice
                ? entry.brief.text(Tag.IMAGE_POSITION_PATIENT)
                : entry.brief.text(Tag.STRUCTURE_SET_LABEL) + entry.file.size();
        if (!seen.add(List.of(header.sopInstanceUid(), header.seriesUid(), detail))) {
            return;
        }
        if (isSlice) {
            series.computeIfAbsent(header.seriesUid(), uid -> new ArrayList<>()).add(entry);
        } else {
            sets.add(entry);
        }
    }

    /** Scans that were given one series UID are told apart by their folders. */
    private static Stream<List<Entry>> scans(List<Entry> series) {
        long positions = series.stream()
                .map(slice -> slice.brief.text(Tag.IMAGE_POSITION_PATIENT))
                .distinct()
                .count();
        return positions == series.size()
                ? Stream.of(series)
                : series.stream()
                        .collect(Collectors.groupingBy(Inventory::folder, TreeMap::new, Collectors.toList()))
                        .values()
                        .stream();
    }

    private static String folder(Entry entry) {
        String name = entry.file.name();
        return name.substring(0, Math.max(0, name.length() - fileName(name).length() - 1));
    }

    private <T> List<T> named(
            List<T> all, String typed, String option, Function<T, List<String>> names, Function<T, String> describe) {
        List<T> found = all.stream()
                .filter(one -> typed.isEmpty() || names.apply(one).stream().anyMatch(typed::equalsIgnoreCase))
                .toList();
        if (found.isEmpty() && !typed.isEmpty()) {
            throw source.refusal(option + " " + Words.quote(typed) + " matches nothing here"
                    + (all.isEmpty() ? "; leave it out" : listing("The choices", all, describe)));
        }
        return found;
    }

    private static List<Choice> pairs(List<List<Entry>> cts, List<Entry> sets, BiPredicate<Entry, List<Entry>> fits) {
        return sets.stream()
                .flatMap(set ->
                        cts.stream().filter(ct -> fits.test(set, ct)).map(ct -> new Choice(ct, Optional.of(set))))
                .toList();
    }

    private static boolean refersTo(Entry set, List<Entry> ct) {
        return set.header.referencedSeriesUids().contains(ct.get(0).header.seriesUid());
    }

    private static boolean sharesFrame(Entry set, List<Entry> ct) {
        String frame = set.header.frameOfReferenceUid();
        return !frame.isEmpty() && frame.equals(ct.get(0).header.frameOfReferenceUid());
    }

    private InputException ambiguity(List<Choice> choices) {
        List<List<Entry>> cts = choices.stream().map(Choice::slices).distinct().toList();
        List<Entry> fitting = choices.stream()
                .flatMap(choice -> choice.set.stream())
                .distinct()
                .toList();
        return source.refusal("it holds more than one case"
                + (cts.size() > 1
                        ? listing(
                                "Choose with --series and a UID, description or folder name",
                                cts,
                                Inventory::describeSeries)
                        : "")
                + (fitting.size() > 1
                        ? listing(
                                "Choose with --structure-set and a file name or label", fitting, Inventory::describeSet)
                        : ""));
    }

    private void warnOfPair(List<Entry> ct, Entry set, boolean hadOthers) {
        if (hadOthers) {
            warnings.add("Of several, read CT series " + describeSeries(ct) + " with structure set " + describeSet(set)
                    + "; --series and --structure-set choose others");
        }
        if (!set.brief.text(Tag.PATIENT_ID).equals(ct.get(0).brief.text(Tag.PATIENT_ID))) {
            warnings.add("The structure set and the CT have different patient IDs; check that they belong together");
        }
        if (!refersTo(set, ct)) {
            warnings.add(
                    "The structure set does not refer to this CT series; they were matched by frame of reference only");
            return;
        }
        if (!sharesFrame(set, ct)) {
            warnings.add(
                    "The structure set refers to this CT series but names another frame of reference; check where the contours lie");
        }
        Set<String> absent = new HashSet<>(set.header.referencedImageUids());
        ct.forEach(slice -> absent.remove(slice.header.sopInstanceUid()));
        if (!absent.isEmpty()) {
            warnings.add(absent.size() + " of the "
                    + set.header.referencedImageUids().size() + " CT slices that the structure set lists are not here");
        }
    }

    private static List<String> seriesNames(List<Entry> ct) {
        Entry first = ct.get(0);
        return List.of(
                first.header.seriesUid(),
                first.brief.text(Tag.SERIES_NUMBER),
                first.brief.text(Tag.SERIES_DESCRIPTION),
                folder(first),
                fileName(folder(first)));
    }

    private static List<String> setNames(Entry set) {
        return List.of(
                set.header.sopInstanceUid(),
                set.brief.text(Tag.STRUCTURE_SET_LABEL),
                fileName(set.file.name()),
                set.file.name());
    }

    private static String describeSeries(List<Entry> ct) {
        return Words.printable(ct.get(0).header.seriesUid()) + " ("
                + Words.quote(ct.get(0).brief.text(Tag.SERIES_DESCRIPTION)) + ", " + ct.size() + " slices in "
                + folder(ct.get(0)) + ")";
    }

    private static String describeSet(Entry set) {
        return set.file.name() + " (" + Words.quote(set.brief.text(Tag.STRUCTURE_SET_LABEL)) + ")";
    }

    private static String fileName(String path) {
        return path.replaceFirst(".*[/\\\\]", "");
    }

    private static <T> String listing(String heading, List<T> all, Function<T, String> describe) {
        return "\n" + heading + ":"
                + all.stream()
                        .limit(LISTED)
                        .map(one -> "\n  " + describe.apply(one))
                        .collect(Collectors.joining())
                + (all.size() > LISTED ? "\n  and " + (all.size() - LISTED) + " more" : "");
    }
}
