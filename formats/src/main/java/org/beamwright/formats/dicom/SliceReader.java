package org.beamwright.formats.dicom;

import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.DicomFile;
import org.beamwright.formats.dicom.codec.Pixels;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.text.Words;
import org.jspecify.annotations.Nullable;

/** Reads the CT numbers of slices. It keeps the last multi-frame file, which the next slice is likely to be in. */
final class SliceReader {
    private @Nullable Opened last;

    private record Opened(DicomFile file, DataSet image, Pixels pixels) {}

    /** Returns the pixels in the file's order, with NaN for padding. */
    float[] hounsfield(Contents.Entry slice) {
        DataSet brief = slice.brief();
        String type = brief.text(Tag.RESCALE_TYPE);
        if (!type.isEmpty() && !Words.key(type).matches("hu|ho?unsfield(units?)?")) {
            throw brief.refusal("its pixels are not Hounsfield units (their rescale type is " + Words.quote(type)
                    + "); export the conventional CT");
        }
        Opened opened = open(slice.file());
        DataSet image = opened.image;
        Pixels pixels = opened.pixels;
        double slope = brief.number(Tag.RESCALE_SLOPE);
        double intercept = brief.number(Tag.RESCALE_INTERCEPT);
        if (slope == 0 || (pixels.frames() != 1 && !isMultiFrame(image)) || image.integer(Tag.BITS_ALLOCATED) > 16) {
            throw image.damage("a CT slice needs one frame of at most 16 bits, and a rescale slope that is not 0");
        }
        int padding = pixels.attribute(Tag.PIXEL_PADDING_VALUE, Integer.MIN_VALUE);
        int paddingLimit =
                padding == Integer.MIN_VALUE ? padding : pixels.attribute(Tag.PIXEL_PADDING_RANGE_LIMIT, padding);
        int[] stored = pixels.frame(slice.frame());
        if (stored.length != brief.integer(Tag.ROWS) * brief.integer(Tag.COLUMNS)) {
            throw image.damage("its frames differ in size");
        }
        float[] values = new float[stored.length];
        for (int n = 0; n < values.length; n++) {
            boolean padded =
                    stored[n] >= Math.min(padding, paddingLimit) && stored[n] <= Math.max(padding, paddingLimit);
            values[n] = padded ? Float.NaN : (float) (stored[n] * slope + intercept);
        }
        return values;
    }

    private Opened open(DicomFile file) {
        synchronized (this) {
            if (last != null && last.file.equals(file)) {
                return last;
            }
            if (file.size() > 4 << 20) {
                // Threads that want the same large file must not each hold a copy.
                last = null;
                last = read(file);
                return last;
            }
        }
        Opened opened = read(file);
        if (isMultiFrame(opened.image)) {
            synchronized (this) {
                last = opened;
            }
        }
        return opened;
    }

    private static Opened read(DicomFile file) {
        DataSet image = file.read();
        return new Opened(file, image, new Pixels(image));
    }

    private static boolean isMultiFrame(DataSet image) {
        return DicomKind.isMultiFrameCt(image.text(Tag.SOP_CLASS_UID));
    }
}
