package org.beamwright.core.protocol;

import java.util.List;

/**
 * Lowers a voxel's cost with its distance d (in cm) from each gross tumour: the sum of exp(-lambda d) + mu d + beta,
 * kept between a floor and 1 (Aleman 2007, section 2.4).
 *
 * @param grossTumours names of the protocol's structures that distances are measured from
 * @param targetFloor the least coefficient of a target voxel
 * @param allVoxels whether organs and tissue are scaled too, which all but frees a distant organ
 */
public record SpatialCoefficients(
        List<String> grossTumours,
        double lambdaPerCm,
        double muPerCm,
        double beta,
        double targetFloor,
        boolean allVoxels) {
    public SpatialCoefficients {
        grossTumours = List.copyOf(grossTumours);
    }
}
