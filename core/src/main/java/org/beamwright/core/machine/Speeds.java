package org.beamwright.core.machine;

/** The fastest that a machine's parts move. A leaf's speed is projected to the isocentre plane. */
public record Speeds(double gantryDegPerSecond, double leafMmPerSecond) {
    public Speeds {
        Machine.require(gantryDegPerSecond > 0 && leafMmPerSecond > 0, "gantry and leaf speeds above 0");
    }
}
