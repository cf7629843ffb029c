package org.beamwright.core.dose;

import org.beamwright.core.Internal;

/** How much of the kernel a matrix keeps. The full dose corrects what it leaves out. */
@Internal
public enum Truncation {
    USUAL(9, 5),

    /** For the many directions of arcs, whose matrix is large and whose errors average out. */
    NARROW(6, 3.3f);

    /** The matrix keeps the beamlets that come this close to a voxel. */
    final float reachMm;

    /** Wider components are drawn in to this width, so that the matrix still gives about the right dose in a field. */
    final float foldedSigmaMm;

    Truncation(float reachMm, float foldedSigmaMm) {
        this.reachMm = reachMm;
        this.foldedSigmaMm = foldedSigmaMm;
    }
}
