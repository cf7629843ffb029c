package org.beamwright.core.dose;

import java.util.Arrays;
import java.util.BitSet;
import org.beamwright.core.Internal;
import org.beamwright.core.patient.PatientCase;

/** The voxels that every engine gives a dose. The air around the patient gets none. */
@Internal
public final class DoseVoxels {
    private DoseVoxels() {}

    /** Returns every voxel that has mass or lies in a structure, ascending. */
    public static int[] of(PatientCase patient) {
        BitSet voxels = new BitSet(patient.grid().size());
        for (int voxel = 0; voxel < patient.density().length; voxel++) {
            if (patient.density()[voxel] > 0) {
                voxels.set(voxel);
            }
        }
        patient.structures()
                .forEach(structure -> Arrays.stream(structure.voxels()).forEach(voxels::set));
        return voxels.stream().toArray();
    }
}
