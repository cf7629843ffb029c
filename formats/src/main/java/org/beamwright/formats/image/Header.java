package org.beamwright.formats.image;

import java.nio.ByteOrder;
import java.util.List;

/**
 * What an image file says of its voxels.
 *
 * @param layers the numbers at each voxel, such as overlapping segments
 * @param interleaved whether a voxel's layers are stored together, and not one whole volume after the other
 * @param labels the names that the file gives to its values
 */
record Header(
        Placement placement,
        int layers,
        boolean interleaved,
        VoxelType type,
        ByteOrder order,
        double slope,
        double intercept,
        List<Label> labels) {
    /** Returns how many numbers the file holds, which may be far more than can be read. */
    double elements() {
        return placement.sizes().stream().mapToDouble(size -> size).reduce(layers, (a, b) -> a * b);
    }
}
