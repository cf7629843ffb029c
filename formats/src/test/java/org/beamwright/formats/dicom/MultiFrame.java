package org.beamwright.formats.dicom;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Pixels;
import org.beamwright.formats.dicom.codec.Tag;

/** Makes a scan's enhanced CT and segmentations. */
final class MultiFrame {
    private MultiFrame() {}

    /** Returns all slices as one file, from the head down, with an intercept that differs by frame. */
    static DataSet enhancedCt(Scan scan) {
        ByteBuffer pixels =
                ByteBuffer.allocate(2 * scan.nx * scan.ny * scan.zMm.length).order(ByteOrder.LITTLE_ENDIAN);
        List<DataSet> groups = new ArrayList<>();
        for (int n = scan.zMm.length - 1; n >= 0; n--) {
            int intercept = -1000 - n;
            DataSet slice =
                    scan.slice(n, Scan.COSINES.get(scan.position), p -> scan.hounsfield.applyAsDouble(p) - intercept);
            Arrays.stream(new Pixels(slice).frame(0)).forEach(value -> pixels.putShort((short) value));
            groups.add(positioned(slice)
                    .put(
                            Tag.PIXEL_VALUE_TRANSFORMATION_SEQUENCE,
                            new DataSet()
                                    .put(Tag.RESCALE_INTERCEPT, intercept)
                                    .put(Tag.RESCALE_SLOPE, 1)
                                    .put(Tag.RESCALE_TYPE, "HU")));
        }
        return image(scan, "1.2.840.10008.5.1.4.1.1.2.1", groups, 0).put(Tag.PIXEL_DATA, pixels.array());
    }

    /** Returns segments numbered from 1, with no empty frame. The type is BINARY, FRACTIONAL or LABELMAP. */
    static DataSet segmentation(Scan scan, String type, double spacingMm, Map<String, Predicate<Vec3>> segments) {
        List<String> names = segments.keySet().stream().sorted().toList();
        boolean labelMap = type.equals("LABELMAP");
        List<DataSet> groups = new ArrayList<>();
        IntStream.Builder values = IntStream.builder();
        for (int segment = 0; segment < (labelMap ? 1 : names.size()); segment++) {
            Predicate<Vec3> inside = segments.get(names.get(segment));
            for (int n = 0; n < scan.zMm.length; n++) {
                DataSet slice = scan.slice(
                        n,
                        Scan.COSINES.get(scan.position),
                        p -> labelMap
                                ? 1
                                        + IntStream.range(0, names.size())
                                                .filter(s -> segments.get(names.get(s))
                                                        .test(p))
                                                .findFirst()
                                                .orElse(-1)
                                : inside.test(p) ? 1 : 0);
                int[] frame = new Pixels(slice).frame(0);
                if (Arrays.stream(frame).anyMatch(value -> value > 0)) {
                    Arrays.stream(frame)
                            .map(value -> type.equals("FRACTIONAL") ? 40 + 20 * value : value)
                            .forEach(values);
                    groups.add(positioned(slice)
                            .put(
                                    Tag.SEGMENT_IDENTIFICATION_SEQUENCE,
                                    new DataSet().put(Tag.REFERENCED_SEGMENT_NUMBER, segment + 1)));
                }
            }
        }
        int bits = type.equals("BINARY") ? 1 : 8;
        int[] all = values.build().toArray();
        byte[] bytes = new byte[(all.length * bits + 7) / 8];
        IntStream.range(0, all.length).forEach(n -> bytes[n * bits / 8] |= (byte) (all[n] << (n * bits % 8)));
        return image(scan, "1.2.840.10008.5.1.4.1.1.66." + (labelMap ? 7 : 4), groups, spacingMm)
                .put(Tag.MODALITY, "SEG")
                .put(Tag.SERIES_INSTANCE_UID, "1.2.3.60")
                .put(Tag.REFERENCED_SERIES_SEQUENCE, new DataSet().put(Tag.SERIES_INSTANCE_UID, Scan.SERIES))
                .put(Tag.SEGMENTATION_TYPE, type)
                .put(Tag.MAXIMUM_FRACTIONAL_VALUE, 100)
                .put(
                        Tag.SEGMENT_SEQUENCE,
                        names.stream()
                                .map(name -> new DataSet()
                                        .put(Tag.SEGMENT_NUMBER, names.indexOf(name) + 1)
                                        .put(Tag.SEGMENT_LABEL, name))
                                .toList())
                .put(Tag.BITS_ALLOCATED, bits)
                .put(Tag.BITS_STORED, bits)
                .put(Tag.HIGH_BIT, bits - 1)
                .put(Tag.PIXEL_REPRESENTATION, 0)
                .put(Tag.PIXEL_DATA, bytes);
    }

    private static DataSet positioned(DataSet slice) {
        return new DataSet().put(Tag.PLANE_POSITION_SEQUENCE, slice.only(List.of(Tag.IMAGE_POSITION_PATIENT)));
    }

    private static DataSet image(Scan scan, String sopClass, List<DataSet> groups, double spacingMm) {
        DataSet image = scan.slices().get(0);
        DataSet measures = image.only(List.of(Tag.PIXEL_SPACING));
        DataSet shared = new DataSet()
                .put(Tag.PLANE_ORIENTATION_SEQUENCE, image.only(List.of(Tag.IMAGE_ORIENTATION_PATIENT)))
                .put(
                        Tag.PIXEL_MEASURES_SEQUENCE,
                        spacingMm > 0 ? measures.put(Tag.SPACING_BETWEEN_SLICES, spacingMm) : measures);
        Stream.of(
                        Tag.IMAGE_POSITION_PATIENT,
                        Tag.IMAGE_ORIENTATION_PATIENT,
                        Tag.PIXEL_SPACING,
                        Tag.RESCALE_SLOPE,
                        Tag.RESCALE_INTERCEPT)
                .forEach(image::remove);
        return image.put(Tag.SOP_CLASS_UID, sopClass)
                .put(Tag.NUMBER_OF_FRAMES, groups.size())
                .put(Tag.SHARED_FUNCTIONAL_GROUPS_SEQUENCE, shared)
                .put(Tag.PER_FRAME_FUNCTIONAL_GROUPS_SEQUENCE, groups);
    }
}
