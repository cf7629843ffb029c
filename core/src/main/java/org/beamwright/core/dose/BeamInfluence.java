package org.beamwright.core.dose;

import org.beamwright.core.Internal;
import org.beamwright.core.fluence.SparseRows;

/** What fluence from one direction gives to some voxels. */
@Internal
public interface BeamInfluence {
    /** Returns each voxel's dose in Gy, with nothing left out. */
    float[] dose(FluenceMap fluence);

    /** Returns a sparse matrix in Gy per MU that comes near that dose, with a row for each voxel and a column for each beamlet. */
    SparseRows influence(BeamletGrid grid, Truncation truncation);

    /** Returns the memory that it holds. */
    long bytes();
}
