package org.beamwright.formats.dicom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjIntConsumer;
import org.beamwright.core.Parallel;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Pixels;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** A CT's slices in order of position. Pixels are read a few slices at a time, so the whole CT is never in memory. */
final class CtSeries {
    static final double MAX_BRIDGED_GAP_MM = 12;
    private static final int SLICES_AT_ONCE = 4;
    private static final int AIR_HU = -1000;

    private final List<Slice> slices;
    private final Planes planes;
    private final PatientPosition position;

    private record Slice(Inventory.Entry entry, ImagePlane plane) {}

    CtSeries(List<Inventory.Entry> entries, List<String> warnings) {
        slices = entries.stream()
                .map(entry -> new Slice(entry, new ImagePlane(entry.brief())))
                .sorted(Comparator.comparingDouble(slice -> slice.plane.zMm()))
                .toList();
        if (slices.size() < 2) {
            throw first().refusal("its CT series has only this slice; name the folder that holds the whole series");
        }
        planes = new Planes(
                slices.stream().mapToDouble(slice -> slice.plane.zMm()).toArray(), 0);
        checkAlike();
        checkSpacing(warnings);
        position = position(warnings);
        double tiltDeg = first().number(Tag.GANTRY_DETECTOR_TILT, 0);
        if (Math.abs(tiltDeg) > 0.1) {
            warnings.add("The CT records a gantry tilt of " + Decimals.plain(tiltDeg)
                    + " degrees but gives its slices as axial, and they were read so; check that it was resampled");
        }
    }

    DataSet first() {
        return slices.get(0).entry.brief();
    }

    Planes planes() {
        return planes;
    }

    PatientPosition position() {
        return position;
    }

    Box box() {
        return slices.stream()
                .map(slice -> Box.of(slice.plane.grid()))
                .reduce(Box::union)
                .orElseThrow()
                .withZ(planes.lowMm(0), planes.highMm(planes.count() - 1));
    }

    /** Returns each voxel's mean density. Densities are averaged, not CT numbers, so that mass is kept. */
    float[] density(Grid grid, DensityTable table) {
        float[] density = new float[grid.size()];
        double lowMm = Box.of(grid).lowMm().z();
        double stepMm = grid.spacingMm().z();
        forEachSlice(grid, table::density, (layer, n) -> {
            double from = (planes.lowMm(n) - lowMm) / stepMm;
            double to = (planes.highMm(n) - lowMm) / stepMm;
            for (int k = Math.max(0, (int) from); k < Math.min(grid.nz(), to); k++) {
                float share = (float) (Math.min(to, k + 1) - Math.max(from, k));
                for (int cell = 0, voxel = k * layer.length; cell < layer.length; cell++, voxel++) {
                    density[voxel] += share * layer[cell];
                }
            }
        });
        return density;
    }

    /** Hands over, slice by slice, the mean of a function of the CT number in each cell of the grid's x and y. */
    void forEachSlice(Grid grid, DoubleUnaryOperator ofHounsfield, ObjIntConsumer<float[]> receiver) {
        for (int start = 0; start < slices.size(); start += SLICES_AT_ONCE) {
            List<Slice> batch = slices.subList(start, Math.min(slices.size(), start + SLICES_AT_ONCE));
            List<float[]> layers = Parallel.allCores().map(batch.size(), n -> {
                ImagePlane plane = batch.get(n).plane;
                return AreaMeans.of(
                        plane.align(values(batch.get(n).entry.file().read(), ofHounsfield)), plane.grid(), grid);
            });
            for (int n = 0; n < layers.size(); n++) {
                receiver.accept(layers.get(n), start + n);
            }
        }
    }

    private static float[] values(DataSet image, DoubleUnaryOperator ofHounsfield) {
        Pixels pixels = new Pixels(image);
        double slope = image.number(Tag.RESCALE_SLOPE);
        double intercept = image.number(Tag.RESCALE_INTERCEPT);
        if (slope == 0 || pixels.frames() != 1 || image.integer(Tag.BITS_ALLOCATED) > 16) {
            throw image.damage("a CT slice needs one frame of at most 16 bits, and a rescale slope that is not 0");
        }
        int padding = pixels.attribute(Tag.PIXEL_PADDING_VALUE, Integer.MIN_VALUE);
        int paddingLimit = pixels.attribute(Tag.PIXEL_PADDING_RANGE_LIMIT, padding);
        int[] stored = pixels.frame(0);
        int least = Integer.MAX_VALUE;
        int most = Integer.MIN_VALUE;
        for (int value : stored) {
            least = Math.min(least, value);
            most = Math.max(most, value);
        }
        float[] lookup = new float[most - least + 1];
        for (int value = least; value <= most; value++) {
            boolean padded = image.has(Tag.PIXEL_PADDING_VALUE)
                    && value >= Math.min(padding, paddingLimit)
                    && value <= Math.max(padding, paddingLimit);
            lookup[value - least] = (float) ofHounsfield.applyAsDouble(padded ? AIR_HU : value * slope + intercept);
        }
        float[] values = new float[stored.length];
        for (int n = 0; n < values.length; n++) {
            values[n] = lookup[stored[n] - least];
        }
        return values;
    }

    private void checkAlike() {
        for (Slice slice : slices) {
            for (Tag tag : List.of(Tag.FRAME_OF_REFERENCE_UID, Tag.PATIENT_POSITION)) {
                if (!slice.entry.brief().text(tag).equals(first().text(tag))) {
                    throw slice.entry
                            .brief()
                            .refusal("its " + tag + " differs from that of " + first().source()
                                    + " in the same series; keep one scan in the folder");
                }
            }
        }
    }

    private void checkSpacing(List<String> warnings) {
        List<String> gaps = new ArrayList<>();
        DoubleSummaryStatistics stepsMm = new DoubleSummaryStatistics();
        for (int n = 0; n + 1 < slices.size(); n++) {
            DataSet next = slices.get(n + 1).entry.brief();
            String gap = Decimals.significant(planes.stepMm(n), 3) + " mm between z = "
                    + Decimals.fixed(planes.zMm()[n], 1) + " and " + Decimals.fixed(planes.zMm()[n + 1], 1) + " mm";
            if (planes.stepMm(n) < Planes.SAME_MM) {
                throw next.refusal("it lies at the same position as "
                        + slices.get(n).entry.file().name()
                        + " in the same series; keep one scan or breathing phase in the folder");
            } else if (planes.stepMm(n) > MAX_BRIDGED_GAP_MM + Planes.SAME_MM) {
                throw next.refusal("the CT has a gap of " + gap + ", more than the "
                        + Decimals.plain(MAX_BRIDGED_GAP_MM) + " mm that can be bridged; add the missing slices");
            } else if (planes.hasGapAfter(n)) {
                gaps.add(gap);
            } else {
                stepsMm.accept(planes.stepMm(n));
            }
        }
        if (!gaps.isEmpty()) {
            warnings.add("The CT has a gap of " + gaps.get(0)
                    + (gaps.size() > 1 ? ", and " + (gaps.size() - 1) + " more" : "")
                    + "; slices may be missing, and their neighbours stand in for them");
        }
        if (stepsMm.getMax() > 1.1 * stepsMm.getMin()) {
            warnings.add("The CT's slice spacing is uneven, from " + Decimals.significant(stepsMm.getMin(), 3) + " to "
                    + Decimals.significant(stepsMm.getMax(), 3) + " mm; each slice is used at its own position");
        }
    }

    private PatientPosition position(List<String> warnings) {
        String written = first().text(Tag.PATIENT_POSITION);
        if (!written.isEmpty()) {
            return named(written, first());
        }
        PatientPosition usual = slices.get(0)
                .plane
                .usualPosition()
                .orElseThrow(() -> first().damage(Tag.PATIENT_POSITION + " is missing"));
        warnings.add("The CT does not give the patient position; " + usual
                + " was taken from its orientation, and beam angles depend on it");
        return usual;
    }

    static PatientPosition named(String written, DataSet file) {
        return Arrays.stream(PatientPosition.values())
                .filter(known -> known.name().equalsIgnoreCase(written))
                .findFirst()
                .orElseThrow(() -> file.refusal("patient position " + Words.quote(written)
                        + " is not supported; it must be one of " + Arrays.toString(PatientPosition.values())));
    }
}
