package org.beamwright.formats.dicom;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.beamwright.core.Parallel;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.StructureNames;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** Reads a CT and its structure set, from a folder or a zip archive, onto a planning grid. Either may come alone. */
public final class DicomCaseReader {
    /** Air inside the patient, which unlike the air outside takes dose. */
    private static final float AIR_DENSITY = 0.0012f;

    private static final float TISSUE_DENSITY = 0.5f;
    private static final double NOTABLE_SHARE = 0.05;
    /** More than the part of a couch that the grid usually holds. */
    private static final double NOTABLE_MATTER_SHARE = 0.1;
    /** The density, and the few arrays of its size that any use of the case needs. */
    private static final int BYTES_PER_VOXEL = 24;

    private static final int BYTES_PER_STRUCTURE_VOXEL = 12;

    private final DicomSource source;
    private final DicomOptions options;
    private final List<String> warnings = new ArrayList<>();

    private DicomCaseReader(DicomSource source, DicomOptions options) {
        this.source = source;
        this.options = options;
    }

    /** Refuses, before it reads any pixels onto it, a grid that would not fit in memory. */
    public static DicomCase read(Path path, DicomOptions options) {
        try (DicomSource source = new DicomSource(path)) {
            DicomCaseReader reader = new DicomCaseReader(source, options);
            Inventory.Choice choice = new Inventory(source, reader.warnings).choose(options);
            return choice.slices().isEmpty() ? reader.withoutCt(choice.set().orElseThrow()) : reader.withCt(choice);
        }
    }

    private DicomCase withoutCt(Inventory.Entry set) {
        warnings.add("There is no CT, so the case can be inspected and evaluated but not planned");
        List<Roi> rois = new ArrayList<>(StructureSetReader.read(set.file().read(), Optional.empty(), warnings));
        Box box = rois.stream()
                .map(Roi::box)
                .reduce(Box::union)
                .orElseThrow(() -> source.refusal("it has no CT and no ROI with a volume; add the CT series"));
        Grid grid = grid(box.widened(options.gridMm()), box.lowMm(), rois);
        PatientCase patient = new PatientCase(grid, new float[grid.size()], PatientPosition.HFS, rasterise(rois, grid));
        return new DicomCase(
                patient,
                List.copyOf(rois),
                set.header().frameOfReferenceUid(),
                Optional.empty(),
                List.copyOf(warnings));
    }

    private DicomCase withCt(Inventory.Choice choice) {
        CtSeries ct = new CtSeries(choice.slices(), warnings);
        List<Roi> rois = new ArrayList<>();
        choice.set()
                .ifPresentOrElse(
                        set -> rois.addAll(
                                StructureSetReader.read(set.file().read(), Optional.of(ct.planes()), warnings)),
                        () -> warnings.add("There is no structure set"));
        Roi body = drawnBody(rois).orElseGet(() -> derivedBody(ct));
        if (!rois.contains(body)) {
            rois.add(body);
        }
        Box scanned = ct.box();
        Box drawn = rois.stream().map(Roi::box).reduce(body.box(), Box::union);
        Grid grid = grid(
                drawn.widened(options.gridMm())
                        .withZ(scanned.lowMm().z(), scanned.highMm().z()),
                scanned.lowMm(),
                rois);
        List<Structure> structures = rasterise(rois, grid);
        if (!rois.contains(body)) {
            throw source.refusal(
                    "its body contour " + Words.quote(body.name()) + " encloses nothing; mend or remove it");
        }
        Structure inside = structures.get(rois.indexOf(body));
        float[] density = densityWithin(inside, ct.density(grid, options.densities()));
        warnOfOutsiders(structures, density);
        warnOfCutBody(inside, density, grid, scanned);
        SourceStudy study = new SourceStudy(
                ct.first(),
                choice.set().map(set -> set.header().sopInstanceUid()).orElse(""));
        return new DicomCase(
                new PatientCase(grid, density, ct.position(), structures),
                List.copyOf(rois),
                ct.first().text(Tag.FRAME_OF_REFERENCE_UID),
                Optional.of(study),
                List.copyOf(warnings));
    }

    private Optional<Roi> drawnBody(List<Roi> rois) {
        List<Predicate<Roi>> signs = List.of(
                roi -> !options.bodyRoi().isEmpty() && Words.key(roi.name()).equals(Words.key(options.bodyRoi())),
                roi -> roi.type().equals("EXTERNAL"),
                roi -> StructureNames.same(roi.name(), BodyFinder.NAME));
        return signs.stream()
                .flatMap(sign ->
                        rois.stream()
                                .filter(sign)
                                .max(Comparator.comparingDouble(roi -> roi.box().voxels(1)))
                                .stream())
                .findFirst();
    }

    private Roi derivedBody(CtSeries ct) {
        warnings.add("There is no body contour, so " + Words.quote(BodyFinder.NAME)
                + " was derived from the CT, without the couch; check its outline");
        return BodyFinder.find(ct)
                .orElseThrow(
                        () -> source.refusal(
                                "it has no body contour, and its CT shows nothing but air; check the CT's rescale slope and intercept"));
    }

    private Grid grid(Box box, Vec3 anchorMm, List<Roi> rois) {
        double voxels = box.voxels(options.gridMm());
        double bytes = BYTES_PER_VOXEL * voxels
                + BYTES_PER_STRUCTURE_VOXEL
                        * rois.stream()
                                .mapToDouble(roi -> roi.box().voxels(options.gridMm()))
                                .sum();
        double allowedBytes = 0.6 * Runtime.getRuntime().maxMemory();
        double excess = Math.max(bytes / allowedBytes, voxels / Grid.MAX_VOXELS);
        if (excess > 1) {
            throw source.refusal(String.format(
                    Locale.ROOT,
                    "a %s mm grid has about %.0f million voxels and needs about %.0f MiB of memory, where the limits are %d million and %.0f MiB; use --grid %.1f or coarser, or raise the heap with JAVA_OPTS=-Xmx...",
                    Decimals.plain(options.gridMm()),
                    voxels / 1e6,
                    bytes / (1 << 20),
                    Grid.MAX_VOXELS / 1_000_000,
                    allowedBytes / (1 << 20),
                    options.gridMm() * Math.cbrt(excess) * 1.05 + 0.1));
        }
        return box.grid(options.gridMm(), anchorMm);
    }

    /** Also takes out of the list the ROIs that fill nothing. */
    private List<Structure> rasterise(List<Roi> rois, Grid grid) {
        List<Structure> structures = new ArrayList<>(
                Parallel.allCores().map(rois.size(), n -> rois.get(n).on(grid)));
        for (int n = rois.size() - 1; n >= 0; n--) {
            if (structures.get(n).voxels().length == 0) {
                structures.remove(n);
                warnings.add("Skipped " + Words.quote(rois.remove(n).name()) + ": its contours enclose nothing");
            }
        }
        return structures;
    }

    private float[] densityWithin(Structure body, float[] scanned) {
        float[] density = new float[scanned.length];
        for (int voxel : body.voxels()) {
            density[voxel] = Math.max(AIR_DENSITY, scanned[voxel]);
        }
        int outside = 0;
        for (int voxel = 0; voxel < density.length; voxel++) {
            outside += density[voxel] == 0 && scanned[voxel] > TISSUE_DENSITY ? 1 : 0;
        }
        if (outside > NOTABLE_MATTER_SHARE * body.voxels().length) {
            warnings.add("Dense matter of " + Math.round(100.0 * outside / body.voxels().length)
                    + " % of the body's volume lies outside " + Words.quote(body.name())
                    + " and is taken as air; check that it outlines the whole patient");
        }
        return density;
    }

    private void warnOfCutBody(Structure body, float[] density, Grid grid, Box scanned) {
        Box inner = scanned.widened(-options.gridMm());
        if (Arrays.stream(body.voxels())
                .anyMatch(voxel -> density[voxel] > TISSUE_DENSITY && !inner.spans(grid.centreMm(voxel)))) {
            warnings.add(
                    "The body reaches the side of the CT's field of view; tissue beyond it is taken as air, so the dose of beams that enter there is overestimated");
        }
    }

    private void warnOfOutsiders(List<Structure> structures, float[] density) {
        for (Structure structure : structures) {
            double outside = 0;
            double total = 0;
            for (int n = 0; n < structure.voxels().length; n++) {
                total += structure.occupancy()[n];
                outside += density[structure.voxels()[n]] == 0 ? structure.occupancy()[n] : 0;
            }
            if (outside > NOTABLE_SHARE * total) {
                warnings.add(Math.round(100 * outside / total) + " % of " + Words.quote(structure.name())
                        + " lies outside the body, where there is no density and no dose");
            }
        }
    }
}
