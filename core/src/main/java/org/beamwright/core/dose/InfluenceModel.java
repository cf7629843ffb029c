package org.beamwright.core.dose;

import org.beamwright.core.Internal;
import org.beamwright.core.fluence.SparseRows;
import org.beamwright.core.geometry.BeamFrame;

/** A dose that is linear in fluence and quick to compute again, which is what the optimiser needs of one patient. */
@Internal
public interface InfluenceModel {
    /** Returns every voxel that has mass or lies in a structure, ascending. */
    int[] doseVoxels();

    /** Prepares one direction's dose to some of those voxels. */
    BeamInfluence trace(BeamFrame frame, int[] voxels);

    /** Returns the truncated matrix of some beamlets, with a row for each of the voxels. */
    SparseRows influence(BeamFrame frame, int[] voxels, BeamletGrid beamlets, Truncation truncation);
}
