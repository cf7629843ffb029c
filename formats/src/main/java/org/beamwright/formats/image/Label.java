package org.beamwright.formats.image;

/**
 * A structure within an image.
 *
 * @param value its voxels' value, or with {@code isBit} the number of the bit that they have set
 */
record Label(String name, int layer, long value, boolean isBit) {
    static Label of(String name, long value) {
        return new Label(name, 0, value, false);
    }

    boolean holds(long voxel) {
        return isBit ? ((voxel >> value) & 1) == 1 : voxel == value;
    }
}
