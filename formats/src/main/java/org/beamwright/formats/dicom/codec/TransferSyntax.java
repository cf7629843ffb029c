package org.beamwright.formats.dicom.codec;

import java.util.Arrays;
import org.beamwright.formats.text.Words;

/** The encodings of a whole file that the codec tells apart. */
enum TransferSyntax {
    IMPLICIT("1.2.840.10008.1.2"),
    EXPLICIT("1.2.840.10008.1.2.1"),
    DEFLATED("1.2.840.10008.1.2.1.99"),
    BIG_ENDIAN("1.2.840.10008.1.2.2"),
    RLE("1.2.840.10008.1.2.5"),
    JPEG_LOSSLESS("1.2.840.10008.1.2.4.57"),
    JPEG_LOSSLESS_FIRST_ORDER("1.2.840.10008.1.2.4.70"),
    JPEG_LS_LOSSLESS("1.2.840.10008.1.2.4.80"),
    JPEG_2000_LOSSLESS("1.2.840.10008.1.2.4.90"),
    /** Its attributes can be read as explicit little endian, but its pixels cannot be decoded. */
    OTHER("");

    private final String uid;

    TransferSyntax(String uid) {
        this.uid = uid;
    }

    static TransferSyntax of(String uid) {
        return Arrays.stream(values())
                .filter(s -> s.uid.equals(uid))
                .findFirst()
                .orElse(OTHER);
    }

    /** Returns the name of a syntax that cannot be decoded and the command that transcodes it. */
    static String refusal(String uid) {
        String dcmdjpeg = "dcmdjpeg IN OUT (dcmtk)";
        String dcmdjpls = "dcmdjpls IN OUT (dcmtk)";
        String gdcmconv = "gdcmconv --raw IN OUT (GDCM)";
        return switch (uid.replace("1.2.840.10008.1.2.4.", "")) {
            case "50", "51", "53", "55" -> refusal("lossy JPEG", uid, dcmdjpeg);
            case "81" -> refusal("lossy JPEG-LS", uid, dcmdjpls);
            case "91", "92", "93", "201", "202", "203" -> refusal("lossy or extended JPEG 2000", uid, gdcmconv);
            default -> refusal("unknown", uid, gdcmconv);
        };
    }

    private static String refusal(String name, String uid, String command) {
        return "its transfer syntax (" + name + ", " + Words.printable(uid.substring(0, Math.min(64, uid.length())))
                + ") is not supported; transcode each file with: " + command;
    }

    String uid() {
        return uid;
    }
}
