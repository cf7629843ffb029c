package org.beamwright.core.dose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.DistanceTransform;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Air;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;

/**
 * Which voxels get a dose of their own; the rest are interpolated. A fine grid needs all that are near the structures where criteria are
 * decided, and elsewhere a lattice about as coarse as a usual grid. Where only scatter reaches, a much coarser one will do.
 */
@Internal
public final class DoseLattice {
    /** The lattices' points are at most this far apart. */
    private static final double WIDEST_MM = 3;

    private static final double WIDEST_IN_SCATTER_MM = 8;
    private static final double WIDEST_IF_ROUGH_MM = 10;

    private static final double NEAR_MM = 12;

    private final BitSet computed = new BitSet();

    /** The coarser comes first, since it may give the finer its corners. */
    private final List<Level> levels = new ArrayList<>();

    private record Level(LatticeCells cells, int[] interpolated) {}

    private DoseLattice(
            PatientCase patient,
            List<String> decisive,
            double widestMm,
            double nearMm,
            Optional<Predicate<Vec3>> onlyScatterAt) {
        Grid grid = patient.grid();
        Arrays.stream(DoseVoxels.of(patient)).forEach(computed::set);
        LatticeCells fine = LatticeCells.within(decisive.isEmpty() ? 0 : widestMm, grid);
        // A cell that the skin or a cavity cuts is computed whole, since dose changes abruptly there.
        IntPredicate isTissue = voxel -> !Air.fills(patient, voxel);
        onlyScatterAt.ifPresent(test -> {
            int stride = LatticeCells.within(WIDEST_IN_SCATTER_MM, grid).stride();
            add(
                    new LatticeCells(grid, stride / fine.stride() * fine.stride()),
                    corner -> isAmidTissue(patient, corner) && test.test(grid.centreMm(corner)),
                    isTissue);
        });
        if (fine.stride() > 1) {
            BitSet inDecisive = new BitSet();
            decisive.forEach(
                    name -> Arrays.stream(patient.structure(name).orElseThrow().voxels())
                            .forEach(inDecisive::set));
            float[] distancesMm = DistanceTransform.distancesMm(grid, inDecisive::get);
            add(fine, isTissue, isTissue.and(voxel -> distancesMm[voxel] > nearMm));
        }
    }

    /** The head's electrons give the outermost voxels a dose that those under them lack. */
    private static boolean isAmidTissue(PatientCase patient, int voxel) {
        boolean[] amid = {!Air.fills(patient, voxel)};
        patient.grid().forEachNeighbour(voxel, next -> amid[0] &= !Air.fills(patient, next));
        return amid[0];
    }

    private void add(LatticeCells cells, IntPredicate goodCorner, IntPredicate goodVoxel) {
        int[] interpolated =
                cells.between(goodCorner, computed.stream().filter(goodVoxel)).toArray();
        Arrays.stream(interpolated).forEach(computed::clear);
        levels.add(new Level(cells, interpolated));
    }

    /** Takes the decisive structures by name. With none, or on a grid over 1.5 mm, every dose voxel is computed. */
    public static DoseLattice of(PatientCase patient, List<String> decisive) {
        return new DoseLattice(patient, decisive, WIDEST_MM, NEAR_MM, Optional.empty());
    }

    /** Also thins out the voxels around the points that pass the test, which must lie well outside every field. */
    public static DoseLattice of(PatientCase patient, List<String> decisive, Predicate<Vec3> onlyScatterAt) {
        return new DoseLattice(patient, decisive, WIDEST_MM, NEAR_MM, Optional.of(onlyScatterAt));
    }

    /** Keeps little but the decisive structures. That will do for the smooth dose of arcs, if it is corrected afterwards. */
    public static DoseLattice rough(PatientCase patient, List<String> decisive) {
        return new DoseLattice(patient, decisive, WIDEST_IF_ROUGH_MM, NEAR_MM / 2, Optional.empty());
    }

    /** Returns the names of the targets, and of the organs whose criteria a few voxels decide. */
    public static List<String> decisive(List<StructureGoals> structures) {
        return structures.stream()
                .filter(goals -> goals.role() == Role.TARGET
                        || (goals.role() == Role.ORGAN
                                && goals.criteria().stream()
                                        .anyMatch(c -> c.metric() == Criterion.Metric.MAX
                                                || c.metric() == Criterion.Metric.DOSE_AT_CC)))
                .map(StructureGoals::name)
                .toList();
    }

    /** Returns the voxels to compute, ascending. */
    public int[] computed() {
        return computed.stream().toArray();
    }

    public boolean isComputed(int voxel) {
        return computed.get(voxel);
    }

    public boolean isSparse() {
        return levels.stream().anyMatch(level -> level.interpolated.length > 0);
    }

    /** Gives the other dose voxels their values, in an array on the whole grid. */
    public void fill(float[] values) {
        levels.forEach(level -> level.cells.interpolate(level.interpolated, values));
    }
}
