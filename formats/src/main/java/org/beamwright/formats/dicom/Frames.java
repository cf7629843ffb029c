package org.beamwright.formats.dicom;

import java.util.List;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Limits;
import org.beamwright.formats.dicom.codec.Tag;

/** The frames of an enhanced, multi-frame image, each described as a single slice would be. */
final class Frames {
    static final int MAX_FRAMES = 100_000;

    private static final List<Tag> GROUPS = List.of(
            Tag.PLANE_POSITION_SEQUENCE,
            Tag.PLANE_ORIENTATION_SEQUENCE,
            Tag.PIXEL_MEASURES_SEQUENCE,
            Tag.PIXEL_VALUE_TRANSFORMATION_SEQUENCE,
            Tag.SEGMENT_IDENTIFICATION_SEQUENCE);

    private Frames() {}

    /** Returns for each frame the image's kept attributes, under the shared functional groups, under the frame's own. */
    static List<DataSet> of(DataSet image, List<Tag> kept) {
        int count = image.integer(Tag.NUMBER_OF_FRAMES, 1);
        if (count > MAX_FRAMES) {
            throw image.refusal("it has more than the limit of " + MAX_FRAMES + " frames; export fewer");
        }
        DataSet shared = overlaid(image.only(kept), image.items(Tag.SHARED_FUNCTIONAL_GROUPS_SEQUENCE));
        List<DataSet> own = image.items(Tag.PER_FRAME_FUNCTIONAL_GROUPS_SEQUENCE);
        if (!own.isEmpty() && own.size() != count) {
            throw image.damage("it has " + count + " frames and describes " + own.size());
        }
        if (2048L * own.size() > Limits.heldBytes()) {
            throw image.refusal("its " + count + " frames take " + Limits.beyondHeldBytes());
        }
        List<DataSet> frames = own.isEmpty()
                ? List.of(shared)
                : own.stream().map(groups -> overlaid(shared, List.of(groups))).toList();
        if (frames.size() != count
                || !frames.stream()
                        .allMatch(frame ->
                                frame.has(Tag.IMAGE_POSITION_PATIENT) && frame.has(Tag.IMAGE_ORIENTATION_PATIENT))) {
            throw image.refusal(
                    "this " + (image.has(Tag.SEGMENT_SEQUENCE) ? "DICOM SEG (segmentation)" : "Enhanced CT")
                            + " states no position in the patient for its frames; export it again with its plane position and orientation");
        }
        return frames;
    }

    private static DataSet overlaid(DataSet under, List<DataSet> groups) {
        DataSet frame = under;
        for (DataSet holder : groups) {
            for (Tag group : GROUPS) {
                for (DataSet item : holder.items(group)) {
                    frame = frame.with(item);
                }
            }
        }
        return frame;
    }
}
