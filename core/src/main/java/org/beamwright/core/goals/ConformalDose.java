package org.beamwright.core.goals;

import java.util.BitSet;
import org.beamwright.core.Internal;
import org.beamwright.core.sampling.Anatomy;
import org.beamwright.core.sampling.VoxelSample;

/** The dose that a good plan would give each row of a sample, as far as the anatomy alone tells. */
@Internal
public final class ConformalDose {
    /** The weight of all target voxels together. Every other automatic weight is set against it. */
    public static final double TARGET_WEIGHT = 10;

    public static final double TARGET_CEILING = 1.03;

    private static final double FALL_OFF_MM = 15;
    private static final double FAR_SHARE = 0.4;

    private final VoxelSample sample;
    private final double[] ceilingGy;
    private final BitSet buildUp;

    public ConformalDose(VoxelSample sample) {
        this.sample = sample;
        Anatomy anatomy = sample.anatomy();
        buildUp = anatomy.buildUp();
        ceilingGy = new double[sample.voxels().length];
        for (int target : anatomy.targets()) {
            float[] distancesMm = anatomy.distancesMm(target);
            double prescriptionGy = anatomy.goals().get(target).prescriptionGy();
            for (int row = 0; row < ceilingGy.length; row++) {
                double near = StrictMath.exp(-distancesMm[sample.voxels()[row]] / FALL_OFF_MM);
                ceilingGy[row] =
                        Math.max(ceilingGy[row], prescriptionGy * (FAR_SHARE + (TARGET_CEILING - FAR_SHARE) * near));
            }
        }
    }

    public VoxelSample sample() {
        return sample;
    }

    /** The weight of one target voxel. */
    public double voxelWeight() {
        return TARGET_WEIGHT / sample.anatomy().targetVoxels().length;
    }

    /** Returns the dose that a conformal plan would give the row at most. */
    public double ceilingGy(int row) {
        return ceilingGy[row];
    }

    public boolean inBuildUp(int row) {
        return buildUp.get(sample.voxels()[row]);
    }
}
