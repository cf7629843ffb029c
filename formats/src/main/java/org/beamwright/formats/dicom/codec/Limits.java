package org.beamwright.formats.dicom.codec;

/** What the codec refuses to go beyond, whatever a file claims. */
public final class Limits {
    public static final int MAX_NESTING = 16;
    public static final int MAX_ELEMENTS = 10_000_000;
    /** Applies to a deflated file's inflated size too. */
    public static final long MAX_FILE_BYTES = 1L << 30;

    private Limits() {}

    /** Returns the most memory that one file's values, or one decoded array, may take. */
    public static long heldBytes() {
        return Math.min(MAX_FILE_BYTES, Runtime.getRuntime().maxMemory() / 5);
    }

    public static String beyondHeldBytes() {
        return "more than the " + (heldBytes() >> 20)
                + " MiB that one file may take (a fifth of Java's heap, and at most " + (MAX_FILE_BYTES >> 20)
                + " MiB); if the file is sound, raise the heap with JAVA_OPTS=-Xmx8g";
    }
}
