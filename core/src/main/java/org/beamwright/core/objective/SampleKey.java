package org.beamwright.core.objective;

import org.beamwright.core.sampling.VoxelSample;
import org.beamwright.core.task.Workspace;

/** Names a sample of a case's voxels in a worker's cache. Each count is 0 for as many as a final plan needs. */
record SampleKey(PlanningCase planningCase, int voxelsPerStructure, int voxelsPerTarget) {
    VoxelSample sample(Workspace workspace) {
        return workspace.cached(
                this,
                VoxelSample.class,
                () -> new VoxelSample(planningCase.anatomy(workspace), voxelsPerStructure, voxelsPerTarget),
                VoxelSample::bytes);
    }
}
