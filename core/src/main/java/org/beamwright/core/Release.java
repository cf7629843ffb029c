package org.beamwright.core;

/** Which Beamwright this is. */
public final class Release {
    /** The same as in pom.xml, which a test checks. */
    public static final String VERSION = "0.2.0";

    private Release() {}
}
