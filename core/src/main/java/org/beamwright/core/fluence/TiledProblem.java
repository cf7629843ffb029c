package org.beamwright.core.fluence;

import java.util.List;

/** A problem as it is stored: the matrix, and the weighted terms on its padded rows, one phase group after another. */
record TiledProblem(InfluenceMatrix matrix, int phases, List<PhaseGroup> phaseGroups, Penalties penalties) {
    int variables() {
        return phases * matrix.columns();
    }
}
