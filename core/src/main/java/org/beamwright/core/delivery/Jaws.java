package org.beamwright.core.delivery;

/** The rectangle, in the isocentre plane, outside which a beam gives no fluence. */
public record Jaws(double x1Mm, double x2Mm, double y1Mm, double y2Mm) {}
