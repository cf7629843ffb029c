package org.beamwright.formats.contours;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Outline;
import org.beamwright.core.patient.Structure;

/** A region of interest as a stack of slabs. */
@Internal
public final class Roi implements Outline {
    /** Below this share a voxel is touched only by the rounding of coordinates. */
    private static final double LEAST_SHARE = 1e-4;

    private final String name;
    private final String type;
    private final List<Slab> slabs;
    private final Lean lean;
    private final Optional<Grid> maskGrid;
    private final Box box;

    /** Polygons, each as x and y in turn, that are filled even-odd between two heights. */
    public record Slab(double lowMm, double highMm, List<double[]> polygons) {}

    /** The slabs ascend and do not overlap, and there is at least one. */
    public Roi(String name, String type, List<Slab> slabs) {
        this(name, type, slabs, Lean.NONE, Optional.empty());
    }

    Roi(String name, String type, List<Slab> slabs, Lean lean, Optional<Grid> maskGrid) {
        this.name = name;
        this.type = type;
        this.slabs = slabs;
        this.lean = lean;
        this.maskGrid = maskGrid;
        DoubleSummaryStatistics x = new DoubleSummaryStatistics();
        DoubleSummaryStatistics y = new DoubleSummaryStatistics();
        DoubleSummaryStatistics z = new DoubleSummaryStatistics();
        forEachCorner(cornerMm -> {
            x.accept(cornerMm.x());
            y.accept(cornerMm.y());
            z.accept(cornerMm.z());
        });
        box = new Box(new Vec3(x.getMin(), y.getMin(), z.getMin()), new Vec3(x.getMax(), y.getMax(), z.getMax()));
    }

    /** Returns the solid of a mask, whose slabs were traced from these voxels. */
    public static Roi ofMask(String name, List<Slab> slabs, Optional<Grid> voxels) {
        return new Roi(name, "", slabs, Lean.NONE, voxels);
    }

    @Override
    public Optional<Grid> maskGrid() {
        return maskGrid;
    }

    @Override
    public String name() {
        return name;
    }

    /** Returns the RT ROI Interpreted Type, such as EXTERNAL. */
    public String type() {
        return type;
    }

    public Box box() {
        return box;
    }

    @Override
    public Vec3 lowMm() {
        return box.lowMm();
    }

    @Override
    public Vec3 highMm() {
        return box.highMm();
    }

    @Override
    public Structure on(Grid grid) {
        PolygonFill fill = new PolygonFill(name, grid, box);
        double bottomMm = Box.of(grid).lowMm().z();
        double stepMm = grid.spacingMm().z();
        Filled filled = new Filled(grid, fill);
        if (!lean.isLevel()) {
            addLeaning(grid, fill, filled);
            return filled.structure(name);
        }
        for (Slab slab : slabs) {
            double from = (slab.lowMm - bottomMm) / stepMm;
            double to = (slab.highMm - bottomMm) / stepMm;
            if (to > 0 && from < grid.nz()) {
                double[] shares = fill.shares(slab.polygons);
                for (int k = Math.max(0, (int) (from + 1e-9)); k < Math.min(grid.nz(), to - 1e-9); k++) {
                    filled.add(k, shares, Math.min(to, k + 1) - Math.max(from, k));
                }
            }
        }
        return filled.structure(name);
    }

    @Override
    public void forEachCorner(Consumer<Vec3> receiver) {
        for (Slab slab : slabs) {
            for (double[] polygon : slab.polygons) {
                for (int n = 0; n < polygon.length; n += 2) {
                    double riseMm = lean.riseMm(polygon[n], polygon[n + 1]);
                    receiver.accept(new Vec3(polygon[n], polygon[n + 1], slab.lowMm + riseMm));
                    receiver.accept(new Vec3(polygon[n], polygon[n + 1], slab.highMm + riseMm));
                }
            }
        }
    }

    /** Each column of voxels meets leaning slabs at a height of its own, so no layer is whole until the last slab. */
    private void addLeaning(Grid grid, PolygonFill window, Filled filled) {
        double stepMm = grid.spacingMm().z();
        double bottomMm = Box.of(grid).lowMm().z();
        double[] rises = new double[window.columns() * window.rows()];
        Arrays.setAll(rises, cell -> {
            Vec3 centreMm = grid.centreMm(grid.index(
                    window.firstColumn() + cell % window.columns(), window.firstRow() + cell / window.columns(), 0));
            return lean.riseMm(centreMm.x(), centreMm.y()) / stepMm;
        });
        DoubleSummaryStatistics reach = Arrays.stream(rises).summaryStatistics();
        SortedMap<Integer, double[]> layers = new TreeMap<>();
        for (Slab slab : slabs) {
            double low = (slab.lowMm - bottomMm) / stepMm;
            double high = (slab.highMm - bottomMm) / stepMm;
            if (high + reach.getMax() > 0 && low + reach.getMin() < grid.nz()) {
                double[] shares = window.shares(slab.polygons);
                for (int cell = 0; cell < shares.length; cell++) {
                    double from = low + rises[cell];
                    double to = Math.min(grid.nz(), high + rises[cell]);
                    for (int k = Math.max(0, (int) from); shares[cell] > LEAST_SHARE && k < to; k++) {
                        layers.computeIfAbsent(k, absent -> new double[rises.length])[cell] +=
                                shares[cell] * (Math.min(to, k + 1) - Math.max(from, k));
                    }
                }
            }
        }
        layers.forEach((k, shares) -> filled.add(k, shares, 1));
    }

    /** Gathers voxels one layer at a time, from the bottom up. */
    private static final class Filled {
        private final Grid grid;
        private final PolygonFill window;
        private final double[] layer;
        private int[] voxels = new int[0];
        private float[] occupancy = new float[0];
        private int count;
        private int k;

        Filled(Grid grid, PolygonFill window) {
            this.grid = grid;
            this.window = window;
            layer = new double[window.columns() * window.rows()];
        }

        void add(int atK, double[] shares, double height) {
            if (atK > k) {
                closeLayer();
                k = atK;
            }
            for (int cell = 0; cell < layer.length; cell++) {
                layer[cell] += height * shares[cell];
            }
        }

        Structure structure(String name) {
            closeLayer();
            return new Structure(name, Arrays.copyOf(voxels, count), Arrays.copyOf(occupancy, count));
        }

        private void closeLayer() {
            if (count + layer.length > voxels.length) {
                voxels = Arrays.copyOf(voxels, count + count / 2 + layer.length);
                occupancy = Arrays.copyOf(occupancy, voxels.length);
            }
            for (int row = 0, cell = 0; row < window.rows(); row++) {
                int first = grid.index(window.firstColumn(), window.firstRow() + row, k);
                for (int column = 0; column < window.columns(); column++, cell++) {
                    if (layer[cell] > LEAST_SHARE) {
                        voxels[count] = first + column;
                        occupancy[count++] = layer[cell] > 1 - LEAST_SHARE ? 1 : (float) layer[cell];
                    }
                }
            }
            Arrays.fill(layer, 0);
        }
    }
}
