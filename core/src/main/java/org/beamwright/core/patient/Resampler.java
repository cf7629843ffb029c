package org.beamwright.core.patient;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/** Moves densities and structures to another grid by the volume that voxels share, which keeps mass and volume. */
public final class Resampler {
    /** A smaller share of a voxel is the rounding of two faces that coincide. */
    private static final double SLIVER = 1e-6;

    private static final int MARGIN_VOXELS = 2;

    /** Densities, doses, owners and distance maps; the influence matrix is estimated apart, by the planner. */
    private static final long BYTES_PER_VOXEL = 48;

    private final Grid from;
    private final Grid to;
    private final Shares[] alongX;
    private final Shares[] alongY;
    private final Shares[] alongZ;

    /** The share of each new voxel, from the first on, that one old voxel covers along one axis. */
    private record Shares(int first, double[] covered) {}

    Resampler(Grid from, Grid to) {
        this.from = from;
        this.to = to;
        alongX = shares(Vec3::x, from.nx(), to.nx());
        alongY = shares(Vec3::y, from.ny(), to.ny());
        alongZ = shares(Vec3::z, from.nz(), to.nz());
    }

    /** Returns the patient with the same voxels, less the empty space around tissue and structures. */
    public static PatientCase cropped(PatientCase patient) {
        Grid grid = patient.grid();
        BitSet used = new BitSet(grid.size());
        for (int voxel = 0; voxel < grid.size(); voxel++) {
            if (patient.density()[voxel] > 0) {
                used.set(voxel);
            }
        }
        patient.structures()
                .forEach(structure -> Arrays.stream(structure.voxels()).forEach(used::set));
        VoxelBox box = VoxelBox.around(used.stream().toArray(), grid, MARGIN_VOXELS);
        float[] density = new float[box.grid().size()];
        for (int row = 0; row < density.length; row += box.grid().nx()) {
            System.arraycopy(
                    patient.density(), box.outer(row), density, row, box.grid().nx());
        }
        List<Structure> structures = patient.structures().stream()
                .map(s -> new Structure(
                        s.name(), Arrays.stream(s.voxels()).map(box::inner).toArray(), s.occupancy()))
                .toList();
        BitSet accessories = new BitSet();
        patient.accessories().stream().filter(used::get).map(box::inner).forEach(accessories::set);
        return new PatientCase(box.grid(), density, patient.position(), structures, accessories);
    }

    /** Returns the patient on cubic voxels that cover the same space. Refuses a grid that memory cannot hold. */
    public static PatientCase resampled(PatientCase patient, double voxelMm) {
        Grid old = patient.grid();
        Vec3 halfMm = old.spacingMm().times(0.5);
        Grid grid = covering(
                old.originMm().minus(halfMm), old.centreMm(old.size() - 1).plus(halfMm), voxelMm);
        long neededMb = (grid.size() * BYTES_PER_VOXEL) >> 20;
        long heapMb = Runtime.getRuntime().maxMemory() >> 20;
        if (neededMb > heapMb) {
            throw new InputException("a " + voxelMm + " mm grid has " + grid.size() + " voxels and needs about "
                    + neededMb + " MB, but Java may use " + heapMb + " MB; choose a coarser --grid");
        }
        return onto(patient, grid);
    }

    /** Returns the part of the patient that lies on another grid. */
    public static PatientCase onto(PatientCase patient, Grid grid) {
        Grid old = patient.grid();
        Resampler resampler = new Resampler(old, grid);
        float[] density = new float[grid.size()];
        for (int voxel = 0; voxel < old.size(); voxel++) {
            resampler.spread(voxel, patient.density()[voxel], density);
        }
        return new PatientCase(
                grid,
                density,
                patient.position(),
                patient.structures().stream().map(resampler::moved).toList(),
                resampler.accessories(patient));
    }

    /** A voxel with any of the patient in it is the patient's. */
    private BitSet accessories(PatientCase patient) {
        BitSet accessories = new BitSet();
        if (!patient.accessories().isEmpty()) {
            int[] own =
                    IntStream.range(0, from.size()).filter(patient::isPatient).toArray();
            Arrays.stream(moved(Structure.ofMask(
                                    "", patient.accessories().stream().toArray()))
                            .voxels())
                    .forEach(accessories::set);
            Arrays.stream(moved(Structure.ofMask("", own)).voxels()).forEach(accessories::clear);
        }
        return accessories;
    }

    Structure moved(Structure structure) {
        float[] filled = new float[to.size()];
        for (int n = 0; n < structure.voxels().length; n++) {
            spread(structure.voxels()[n], structure.occupancy()[n], filled);
        }
        int[] voxels = IntStream.range(0, filled.length)
                .filter(voxel -> filled[voxel] > 0)
                .toArray();
        float[] occupancy = new float[voxels.length];
        for (int n = 0; n < voxels.length; n++) {
            occupancy[n] = filled[voxels[n]] > 1 - SLIVER ? 1 : filled[voxels[n]];
        }
        return new Structure(structure.name(), voxels, occupancy);
    }

    private static Grid covering(Vec3 lowMm, Vec3 highMm, double voxelMm) {
        Vec3 voxels = highMm.minus(lowMm).times(1 / voxelMm);
        Vec3 spacingMm = new Vec3(voxelMm, voxelMm, voxelMm);
        return new Grid(
                (int) Math.ceil(voxels.x() - SLIVER),
                (int) Math.ceil(voxels.y() - SLIVER),
                (int) Math.ceil(voxels.z() - SLIVER),
                lowMm.plus(spacingMm.times(0.5)),
                spacingMm);
    }

    private void spread(int voxel, float value, float[] sums) {
        if (value == 0) {
            return;
        }
        Shares x = alongX[from.i(voxel)];
        Shares y = alongY[from.j(voxel)];
        Shares z = alongZ[from.k(voxel)];
        for (int k = 0; k < z.covered.length; k++) {
            for (int j = 0; j < y.covered.length; j++) {
                int row = to.index(x.first, y.first + j, z.first + k);
                double inRow = value * z.covered[k] * y.covered[j];
                for (int i = 0; i < x.covered.length; i++) {
                    sums[row + i] += (float) (inRow * x.covered[i]);
                }
            }
        }
    }

    private Shares[] shares(ToDoubleFunction<Vec3> axis, int oldCount, int newCount) {
        double stepMm = axis.applyAsDouble(to.spacingMm());
        double width = axis.applyAsDouble(from.spacingMm()) / stepMm;
        double start = axis.applyAsDouble(from.originMm().minus(to.originMm())) / stepMm + 0.5 - width / 2;
        Shares[] shares = new Shares[oldCount];
        for (int n = 0; n < oldCount; n++) {
            double low = start + n * width;
            int first = (int) Math.max(0, Math.floor(low + SLIVER));
            int end = (int) Math.min(newCount, Math.ceil(low + width - SLIVER));
            shares[n] = new Shares(
                    first,
                    IntStream.range(first, end)
                            .mapToDouble(m -> Math.min(low + width, m + 1) - Math.max(low, m))
                            .toArray());
        }
        return shares;
    }
}
