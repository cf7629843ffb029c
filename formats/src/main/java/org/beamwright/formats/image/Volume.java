package org.beamwright.formats.image;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.beamwright.core.InputException;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.dicom.codec.Limits;

/** An image's numbers, read slice by slice along the patient's axes whatever the file's order. */
final class Volume {
    /** An oblique image may need so many times its own voxels to be covered along the patient's axes. */
    private static final int MOST_GROWTH = 16;

    private final ImageFile file;
    private final Header header;
    private final ByteBuffer data;
    private final Placement placement;
    private final Grid grid;
    private final int[] sizes;

    Volume(ImageFile file, Header header, ByteBuffer data) {
        this.file = file;
        this.header = header;
        this.data = data;
        placement = header.placement().straightened();
        sizes = placement.sizes().stream().mapToInt(size -> size).toArray();
        try {
            grid = placement.grid();
        } catch (InputException e) {
            throw file.refusal("it has more than the limit of " + Grid.MAX_VOXELS + " voxels; crop or resample it");
        }
        if (grid.size() > (double) MOST_GROWTH * voxels() || 32.0 * grid.nx() * grid.ny() > Limits.heldBytes()) {
            throw file.refusal(
                    "its axial slices are too large to hold; crop it, or resample it along the patient's axes");
        }
    }

    ImageFile file() {
        return file;
    }

    Header header() {
        return header;
    }

    Grid grid() {
        return grid;
    }

    /** Refuses a series in time or an image of vectors. */
    Volume requireOneLayer(String what) {
        if (header.layers() > 1) {
            throw file.refusal(
                    "it holds " + header.layers() + " volumes where " + what + " is one; export the one to use");
        }
        return this;
    }

    /** Returns a slice of a part of {@link #grid} by the nearest voxels, with NaN beyond the image. */
    double[] slice(Grid window, int k, int layer) {
        double[] values = new double[window.nx() * window.ny()];
        Vec3 step = placement.inVoxels(new Vec3(window.spacingMm().x(), 0, 0));
        for (int j = 0, cell = 0; j < window.ny(); j++) {
            Vec3 start = inVoxels(window.centreMm(window.index(0, j, k)));
            double a = start.x() + 0.5;
            double b = start.y() + 0.5;
            double c = start.z() + 0.5;
            for (int i = 0; i < window.nx(); i++, cell++, a += step.x(), b += step.y(), c += step.z()) {
                boolean inside = a >= 0 && a < sizes[0] && b >= 0 && b < sizes[1] && c >= 0 && c < sizes[2];
                values[cell] = inside ? value((int) a + sizes[0] * ((int) b + sizes[1] * (int) c), layer) : Double.NaN;
            }
        }
        return values;
    }

    /** Returns a point's place along the file's axes. */
    Vec3 inVoxels(Vec3 pointMm) {
        return placement.inVoxels(pointMm.minus(placement.originMm()));
    }

    /** Takes a voxel in the file's order. */
    double value(int voxel, int layer) {
        return header.type()
                                .get(
                                        data,
                                        header.interleaved()
                                                ? voxel * header.layers() + layer
                                                : voxel + layer * voxels())
                        * header.slope()
                + header.intercept();
    }

    int voxels() {
        return sizes[0] * sizes[1] * sizes[2];
    }

    /** Returns the part of {@link #grid} outside which all is 0, so that a small mask in a large image is read quickly. */
    Optional<Grid> occupied() {
        if (header.intercept() != 0) {
            return Optional.of(grid);
        }
        int voxelBytes = header.type().bytes * (header.interleaved() ? header.layers() : 1);
        byte[] zeros = new byte[sizes[0] * voxelBytes];
        int[] first = sizes.clone();
        int[] last = {-1, -1, -1};
        for (int row = 0, at = 0; at < data.limit(); row++, at += zeros.length) {
            int from = data.slice(at, zeros.length).mismatch(ByteBuffer.wrap(zeros));
            if (from >= 0) {
                int to = zeros.length - 1;
                while (data.get(at + to) == 0) {
                    to--;
                }
                int[] low = {from / voxelBytes, row % sizes[1], row / sizes[1] % sizes[2]};
                int[] high = {to / voxelBytes, low[1], low[2]};
                Arrays.setAll(first, axis -> Math.min(first[axis], low[axis]));
                Arrays.setAll(last, axis -> Math.max(last[axis], high[axis]));
            }
        }
        if (last[0] < 0) {
            return Optional.empty();
        }
        Box box = placement.box(
                Arrays.stream(first).map(n -> n - 1).toArray(),
                Arrays.stream(last).map(n -> n + 1).toArray());
        int low = nearestVoxel(box.lowMm());
        int high = nearestVoxel(box.highMm());
        return Optional.of(new Grid(
                grid.i(high) - grid.i(low) + 1,
                grid.j(high) - grid.j(low) + 1,
                grid.k(high) - grid.k(low) + 1,
                grid.centreMm(low),
                grid.spacingMm()));
    }

    private int nearestVoxel(Vec3 pointMm) {
        Vec3 lowMm = grid.originMm();
        Vec3 highMm = grid.centreMm(grid.size() - 1);
        return grid.voxelAt(new Vec3(
                Math.max(lowMm.x(), Math.min(highMm.x(), pointMm.x())),
                Math.max(lowMm.y(), Math.min(highMm.y(), pointMm.y())),
                Math.max(lowMm.z(), Math.min(highMm.z(), pointMm.z()))));
    }
}
