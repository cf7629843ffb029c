package org.beamwright.core.protocol;

/** A doubt about how a case's ROIs were matched, which the user should settle. */
public record MatchWarning(Kind kind, String text) {
    /** What is in doubt. */
    public enum Kind {
        /** The user matched an ROI of one side to a structure of the other. */
        OPPOSITE_SIDES,
        /** An ROI was left unused because its name gives no side. */
        NO_SIDE
    }
}
