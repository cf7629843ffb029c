package org.beamwright.formats.anatomy;

import java.util.List;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.core.patient.Structure;
import org.beamwright.formats.contours.Roi;

/**
 * A CT's densities on the planning grid, with ROIs' own laid over them. Densities are averaged, not CT numbers, so that mass is kept, and
 * ROIs are laid on at the scale of the pixels, so that a couch's thin shell keeps its mass too.
 */
final class Densities {
    /** Air inside the patient, which unlike the air outside takes dose. */
    static final float AIR_DENSITY = 0.0012f;

    private static final double CELL_MM = 1;
    private static final double MOST_CELLS = 1e6;
    private static final float[] NONE = {};

    private final CtSlices ct;
    private final Grid grid;
    private final DensityTable table;
    private final Roi body;
    private final List<Matter> matter;
    private final CtNumbers numbers = new CtNumbers();
    private final float[] everything;
    private final float[] outlined;
    private final float[] pastTable;

    /** One slice in the grid's x and y. An array that would hold only zeros is empty. */
    private record Layer(float[] everything, float[] outlined, float[] pastTable, CtNumbers.Tally tally) {}

    Densities(CtSlices ct, Grid grid, DensityTable table, Roi body, List<Matter> matter) {
        this.ct = ct;
        this.grid = grid;
        this.table = table;
        this.body = body;
        this.matter = matter;
        everything = new float[grid.size()];
        outlined = new float[grid.size()];
        pastTable = new float[grid.size()];
        ct.forEachSlice(this::layer, (layer, n) -> {
            add(layer.everything, n, everything);
            add(layer.outlined, n, outlined);
            add(layer.pastTable, n, pastTable);
            numbers.add(layer.tally);
        });
    }

    CtNumbers numbers() {
        return numbers;
    }

    /** Returns the mean density of all that is in a voxel. */
    float everything(int voxel) {
        return everything[voxel];
    }

    /** Returns the same with all taken as empty but the accessories and the ROIs that have a density. */
    float outlined(int voxel) {
        return outlined[voxel];
    }

    /** Returns the share of a voxel that has CT numbers past the table's end and no ROI's density. */
    float pastTable(int voxel) {
        return pastTable[voxel];
    }

    private Layer layer(int slice) {
        float[] density = ct.hounsfield(slice);
        CtNumbers.Tally tally = CtNumbers.Tally.of(density);
        float[] past = table.isPastEnd(tally.most()) ? new float[density.length] : NONE;
        for (int pixel = 0; pixel < density.length; pixel++) {
            if (past.length > 0 && table.isPastEnd(density[pixel])) {
                past[pixel] = 1;
            }
            density[pixel] = Float.isNaN(density[pixel]) ? 0 : table.density(density[pixel]);
        }
        Grid pixels = ct.pixels(slice);
        if (matter.isEmpty()) {
            return new Layer(AreaMeans.of(density, pixels, grid), NONE, moved(past, pixels, grid), tally);
        }
        Grid cells = cells(slice);
        Layer fine = new Layer(
                AreaMeans.of(density, pixels, cells), new float[cells.size()], moved(past, pixels, cells), tally);
        layOver(fine, cells);
        return new Layer(
                moved(fine.everything, cells, grid),
                moved(fine.outlined, cells, grid),
                moved(fine.pastTable, cells, grid),
                tally);
    }

    private void layOver(Layer layer, Grid cells) {
        float[] scanned = layer.everything.clone();
        float[] inBody = new float[cells.size()];
        if (matter.stream().anyMatch(Matter::yieldsToBody)) {
            Structure filled = body.on(cells);
            for (int n = 0; n < filled.voxels().length; n++) {
                inBody[filled.voxels()[n]] = filled.occupancy()[n];
            }
        }
        // The ROI that wins takes its share first and the others what is left, so two side by side both keep their
        // mass.
        float[] taken = new float[cells.size()];
        for (int m = matter.size() - 1; m >= 0; m--) {
            Matter each = matter.get(m);
            Structure filled = each.roi().on(cells);
            for (int n = 0; n < filled.voxels().length; n++) {
                int cell = filled.voxels()[n];
                float share = Math.max(
                        0,
                        Math.min(
                                filled.occupancy()[n],
                                1 - Math.max(taken[cell], each.yieldsToBody() ? inBody[cell] : 0)));
                float density = (float) each.density().orElse(scanned[cell]);
                taken[cell] += share;
                layer.outlined[cell] += share * density;
                layer.everything[cell] += share * (density - scanned[cell]);
                if (layer.pastTable.length > 0 && each.density().isPresent()) {
                    layer.pastTable[cell] = Math.max(0, layer.pastTable[cell] - share);
                }
            }
        }
    }

    /** Returns one layer of cells that split the slice's pixels evenly and cover the planning grid, which a couch may take past the image. */
    private Grid cells(int slice) {
        Box box = Box.of(grid);
        Grid pixels = ct.pixels(slice);
        Vec3 sizeMm = box.highMm().minus(box.lowMm());
        double cellMm = Math.max(CELL_MM, Math.sqrt(sizeMm.x() * sizeMm.y() / MOST_CELLS));
        double dxMm = cellSideMm(pixels.spacingMm().x(), cellMm);
        double dyMm = cellSideMm(pixels.spacingMm().y(), cellMm);
        Vec3 anchorMm = Box.of(pixels).lowMm();
        double xMm = anchorMm.x() + dxMm * Math.floor((box.lowMm().x() - anchorMm.x()) / dxMm);
        double yMm = anchorMm.y() + dyMm * Math.floor((box.lowMm().y() - anchorMm.y()) / dyMm);
        double lowMm = ct.planes().lowMm(slice);
        double highMm = ct.planes().highMm(slice);
        return new Grid(
                (int) (sizeMm.x() / dxMm) + 2,
                (int) (sizeMm.y() / dyMm) + 2,
                1,
                new Vec3(xMm + dxMm / 2, yMm + dyMm / 2, (lowMm + highMm) / 2),
                new Vec3(dxMm, dyMm, highMm - lowMm));
    }

    private static double cellSideMm(double pixelMm, double mostMm) {
        return pixelMm > mostMm ? pixelMm / Math.ceil(pixelMm / mostMm) : pixelMm * Math.floor(mostMm / pixelMm);
    }

    private static float[] moved(float[] image, Grid from, Grid to) {
        return image.length == 0 ? NONE : AreaMeans.of(image, from, to);
    }

    private void add(float[] layer, int slice, float[] sums) {
        double lowMm = Box.of(grid).lowMm().z();
        double from = (ct.planes().lowMm(slice) - lowMm) / grid.spacingMm().z();
        double to = (ct.planes().highMm(slice) - lowMm) / grid.spacingMm().z();
        for (int k = Math.max(0, (int) from); k < Math.min(grid.nz(), to); k++) {
            float share = (float) (Math.min(to, k + 1) - Math.max(from, k));
            for (int cell = 0, voxel = k * layer.length; cell < layer.length; cell++, voxel++) {
                sums[voxel] += share * layer[cell];
            }
        }
    }
}
