package org.beamwright.core.protocol;

/**
 * A cost of weight * (dose beyond the threshold)^power. A voxel penalty is averaged over the voxels that the structure
 * owns; a mean penalty acts once, on the mean dose of the whole structure.
 */
public record Penalty(Kind kind, double thresholdGy, double weight, double power) {
    /** Which dose is penalised, and on which side of the threshold. */
    public enum Kind {
        UNDER,
        OVER,
        MEAN_UNDER,
        MEAN_OVER;

        public boolean isMean() {
            return this == MEAN_UNDER || this == MEAN_OVER;
        }

        public int side() {
            return this == OVER || this == MEAN_OVER ? 1 : -1;
        }
    }
}
