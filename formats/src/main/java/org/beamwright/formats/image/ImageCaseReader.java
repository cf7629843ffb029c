package org.beamwright.formats.image;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.formats.anatomy.CaseRoi;
import org.beamwright.formats.anatomy.CtSlices;
import org.beamwright.formats.anatomy.PatientBuilder;
import org.beamwright.formats.contours.MaskSlabs;
import org.beamwright.formats.contours.Planes;
import org.beamwright.formats.contours.Roi;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** Reads a folder with a CT and masks as NIfTI or NRRD onto a planning grid. */
@Internal
public final class ImageCaseReader {
    private static final Pattern DOSE = Pattern.compile("(rt)?dose(\\d+|c?gy)?|rd");

    private ImageCaseReader() {}

    /** The case, and how a dose is written to lie on its CT. */
    public record ImageCase(PatientBuilder.Built built, ImageDose.Form form) {}

    /** These formats do not say how the patient lay, so without a position they are taken to lie head first and supine. */
    public static ImageCase read(
            Path folder,
            PatientBuilder.Settings settings,
            Optional<PatientPosition> position,
            Consumer<String> warnings) {
        ImageFile ctFile = ImageFolder.ct(folder);
        Volume ct = ctFile.read(warnings).requireOneLayer("a CT");
        if (ct.grid().nz() < 2 || ct.grid().spacingMm().z() > Planes.WIDEST_STEP_MM + Planes.SAME_MM) {
            throw ctFile.refusal("a CT needs two or more axial slices at most " + Decimals.plain(Planes.WIDEST_STEP_MM)
                    + " mm apart; export the whole scan");
        }
        if (position.isEmpty()) {
            warnings.accept(
                    "The CT does not give the patient position; HFS was taken, and beam angles depend on it; --patient-position gives another");
        }
        double obliqueDeg = ct.header().placement().obliqueDeg();
        if (obliqueDeg > 0) {
            warnings.accept(
                    "The CT's axes are " + Decimals.fixed(obliqueDeg, 1)
                            + " degrees from the patient's, so it was resampled by its nearest voxels; beyond its slanted ends is air");
        }
        List<CaseRoi> regions = regions(folder, ct, warnings);
        PatientBuilder.Built built = new PatientBuilder(Words.printable(folder.toString()), settings, warnings)
                .withCt(new Ct(ct, position.orElse(PatientPosition.HFS)), regions);
        return new ImageCase(
                built, new ImageDose.Form(ctFile.isNamedNrrd(), ct.header().placement()));
    }

    /** Reads only the CT of a case that has been read before, and so warns of nothing. */
    public static CtSlices ct(Path folder, PatientPosition position) {
        return new Ct(ImageFolder.ct(folder).read(toldBefore -> {}), position);
    }

    private static List<CaseRoi> regions(Path folder, Volume ct, Consumer<String> warnings) {
        List<CaseRoi> regions = new ArrayList<>();
        MaskSlabs tracer = new MaskSlabs();
        for (Path path : ImageFolder.files(folder)) {
            ImageFile file = new ImageFile(path);
            if (path.toString().matches("(?is).*\\.(mha|mhd)")) {
                warnings.accept("Skipped " + file.name() + ": MetaImage is not read; convert it to NIfTI or NRRD");
            }
            if (!ImageFile.isImage(path)
                    || path.equals(ct.file().path())
                    || DOSE.matcher(Words.key(file.stem())).matches()) {
                continue;
            }
            Volume mask = file.read(warnings);
            List<Roi> solids = MaskReader.read(mask, tracer, warnings);
            solids.forEach(solid -> regions.add(CaseRoi.of(solid)));
            if (!solids.isEmpty()) {
                warnOfShift(mask, ct, warnings);
            }
            if (regions.size() > MaskReader.MAX_STRUCTURES) {
                throw new InputException(folder + " has more than the limit of " + MaskReader.MAX_STRUCTURES
                        + " structures; keep only those that the plan needs");
            }
        }
        if (regions.isEmpty()) {
            warnings.accept("There is no mask beside the CT");
        }
        return regions;
    }

    /** A script that saves a mask without the CT's geometry leaves it the same size, and somewhere else. */
    private static void warnOfShift(Volume mask, Volume ct, Consumer<String> warnings) {
        Box own = Box.of(mask.grid());
        Box scanned = Box.of(ct.grid());
        double apartMm = Math.max(
                own.lowMm().minus(scanned.lowMm()).length(),
                own.highMm().minus(scanned.highMm()).length());
        if (mask.header().placement().sizes().equals(ct.header().placement().sizes()) && apartMm > 0.5) {
            warnings.accept(mask.file().name() + " has as many voxels as the CT but lies " + Decimals.fixed(apartMm, 1)
                    + " mm from it, and was read where it says; check that it was saved with the CT's geometry");
        }
    }

    private record Ct(Volume volume, PatientPosition position, Planes planes) implements CtSlices {
        Ct(Volume volume, PatientPosition position) {
            this(
                    volume,
                    position,
                    new Planes(
                            IntStream.range(0, volume.grid().nz())
                                    .mapToDouble(k -> volume.grid().originMm().z()
                                            + k * volume.grid().spacingMm().z())
                                    .toArray(),
                            0));
        }

        @Override
        public Grid pixels(int slice) {
            return volume.grid();
        }

        @Override
        public float[] hounsfield(int slice) {
            double[] values = volume.slice(volume.grid(), slice, 0);
            float[] hounsfield = new float[values.length];
            for (int n = 0; n < values.length; n++) {
                hounsfield[n] = (float) values[n];
            }
            return hounsfield;
        }

        @Override
        public InputException refusal(int slice, String causeAndMend) {
            return volume.file().refusal(causeAndMend);
        }
    }
}
