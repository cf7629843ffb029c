package org.beamwright.core.protocol;

/** What a structure is to the planner. */
public enum Role {
    TARGET,
    ORGAN,
    /** The body, or other tissue that is no organ. */
    TISSUE
}
