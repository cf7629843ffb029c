package org.beamwright.core.objective;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.DistanceTransform;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.protocol.Ownership;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.task.Workspace;

/** Which structure owns each voxel, and how far voxels lie from the targets and the skin. */
final class Anatomy {
    static final int NOBODY = -1;

    /** Anything lighter is air, where dose means nothing. */
    private static final double TISSUE_DENSITY = 0.1;

    /** A 6 MV beam reaches about 85 % of its peak at this depth; asking for more above it burns the skin. */
    private static final double BUILD_UP_MM = 5;

    private final PlanningCase planningCase;
    private final short[] owner;
    private final Map<Integer, float[]> distancesMm = new ConcurrentHashMap<>();

    private Anatomy(PlanningCase planningCase) {
        this.planningCase = planningCase;
        float[] density = planningCase.patient().density();
        owner = new short[density.length];
        Arrays.fill(owner, (short) NOBODY);
        for (int s = 0; s < goals().size(); s++) {
            claim(s);
        }
        if (planningCase.isAutomatic()) {
            for (int voxel = 0; voxel < owner.length; voxel++) {
                if (owner[voxel] == NOBODY && density[voxel] >= TISSUE_DENSITY) {
                    owner[voxel] = (short) unnamedTissue();
                }
            }
        }
    }

    private record Key(PlanningCase planningCase) {}

    static Anatomy of(PlanningCase planningCase, Workspace workspace) {
        long bytesPerVoxel = 10 + 4L * planningCase.protocol().targets().size();
        return workspace.cached(
                new Key(planningCase),
                Anatomy.class,
                () -> new Anatomy(planningCase),
                a -> bytesPerVoxel * a.owner.length);
    }

    PlanningCase planningCase() {
        return planningCase;
    }

    List<StructureGoals> goals() {
        return planningCase.protocol().structures();
    }

    /** The owner of tissue that no structure holds, in an automatic plan. */
    int unnamedTissue() {
        return goals().size();
    }

    int owner(int voxel) {
        return owner[voxel];
    }

    Role role(int structure) {
        return structure == unnamedTissue()
                ? Role.TISSUE
                : goals().get(structure).role();
    }

    int[] targets() {
        return IntStream.range(0, goals().size())
                .filter(s -> role(s) == Role.TARGET)
                .toArray();
    }

    /** Returns each voxel's distance to a structure; 0 inside it. */
    float[] distancesMm(int structure) {
        return distancesMm.computeIfAbsent(
                structure,
                s -> DistanceTransform.distancesMm(planningCase.patient().grid(), inside(s)::get));
    }

    /** Returns the voxels that lie outside the patient or just under the skin. */
    BitSet buildUp() {
        Grid grid = planningCase.patient().grid();
        float[] depthsMm =
                distancesMm.computeIfAbsent(NOBODY, key -> DistanceTransform.distancesMm(grid, outsideAir()::get));
        // Distances run between centres, and the skin lies half a voxel short of the first centre in air.
        double limitMm = BUILD_UP_MM + grid.spacingMm().x() / 2;
        BitSet shallow = new BitSet();
        Arrays.stream(planningCase.targetVoxels())
                .filter(voxel -> depthsMm[voxel] < limitMm)
                .forEach(shallow::set);
        return shallow;
    }

    /** Air that the outside sees along a row or a column. Lung and airways are enclosed, and the CT's ends are no skin. */
    private BitSet outsideAir() {
        Grid grid = planningCase.patient().grid();
        BitSet air = new BitSet(grid.size());
        for (int k = 0; k < grid.nz(); k++) {
            for (int j = 0; j < grid.ny(); j++) {
                markUntilTissue(air, grid.index(0, j, k), 1, grid.nx());
                markUntilTissue(air, grid.index(grid.nx() - 1, j, k), -1, grid.nx());
            }
            for (int i = 0; i < grid.nx(); i++) {
                markUntilTissue(air, grid.index(i, 0, k), grid.nx(), grid.ny());
                markUntilTissue(air, grid.index(i, grid.ny() - 1, k), -grid.nx(), grid.ny());
            }
            int slice = grid.nx() * grid.ny();
            if (air.nextClearBit(k * slice) >= (k + 1) * slice) {
                air.clear(k * slice, (k + 1) * slice);
            }
        }
        return air;
    }

    private void markUntilTissue(BitSet air, int first, int stride, int count) {
        float[] density = planningCase.patient().density();
        for (int n = 0; n < count && density[first + n * stride] < TISSUE_DENSITY; n++) {
            air.set(first + n * stride);
        }
    }

    private void claim(int structure) {
        inside(structure).stream()
                .filter(voxel -> owner[voxel] == NOBODY)
                .forEach(voxel -> owner[voxel] = (short) structure);
    }

    private BitSet inside(int index) {
        return Ownership.heldVoxels(planningCase.structure(goals().get(index)));
    }
}
