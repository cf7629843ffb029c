package org.beamwright.core.verification;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Ownership;
import org.beamwright.core.protocol.StructureGoals;

/**
 * Connected voxels of a target that get clearly less than the plan says. One can be too
 * small to move a criterion or a pass rate.
 *
 * @param shortfallGy the mean of the planned dose less the simulated one
 */
public record ColdSpot(String structure, double volumeCc, double shortfallGy, Vec3 centreMm) {
    /** Of the target's prescription. */
    private static final double SHORTFALL_SHARE = 0.04;

    private static final double STANDARD_ERRORS = 3;

    /** Neighbours share much of their noise, so a spot counts as no more independent voxels than this. */
    private static final int MOST_INDEPENDENT = 4;

    private static final double LEAST_CC = 0.1;

    /** Returns a target's cold spots, the largest first. */
    static List<ColdSpot> in(StructureGoals target, PatientCase patient, float[] plannedGy, Recalculation simulated) {
        Grid grid = patient.grid();
        double leastGy = SHORTFALL_SHARE * target.prescriptionGy();
        IntToDoubleFunction shortfallGy = voxel -> plannedGy[voxel] - simulated.doseGy()[voxel];
        BitSet cold = new BitSet();
        Ownership.heldVoxels(target.in(patient)).stream()
                .filter(voxel -> shortfallGy.applyAsDouble(voxel) > leastGy)
                .forEach(cold::set);
        List<ColdSpot> spots = new ArrayList<>();
        while (!cold.isEmpty()) {
            int[] voxels = takeConnected(cold, grid);
            double meanGy =
                    Arrays.stream(voxels).mapToDouble(shortfallGy).average().orElseThrow();
            double errorGy = Arrays.stream(voxels)
                            .mapToDouble(voxel -> simulated.errorGy()[voxel])
                            .average()
                            .orElseThrow()
                    / Math.sqrt(Math.min(MOST_INDEPENDENT, voxels.length));
            if (voxels.length * grid.voxelCc() >= LEAST_CC && meanGy - STANDARD_ERRORS * errorGy > leastGy) {
                spots.add(new ColdSpot(
                        target.name(),
                        voxels.length * grid.voxelCc(),
                        meanGy,
                        Structure.ofMask(target.name(), voxels).centroidMm(grid)));
            }
        }
        spots.sort(Comparator.comparingDouble(spot -> -spot.volumeCc));
        return spots;
    }

    /** Removes the first voxel from the set, with all that faces join to it. */
    private static int[] takeConnected(BitSet voxels, Grid grid) {
        List<Integer> found = new ArrayList<>(List.of(voxels.nextSetBit(0)));
        voxels.clear(found.get(0));
        for (int n = 0; n < found.size(); n++) {
            grid.forEachNeighbour(found.get(n), other -> {
                if (voxels.get(other)) {
                    voxels.clear(other);
                    found.add(other);
                }
            });
        }
        return found.stream().mapToInt(Integer::intValue).sorted().toArray();
    }
}
