package org.beamwright.core.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Mask;
import org.beamwright.core.patient.Outline;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;

/**
 * How well an isodose fits a target.
 *
 * @param isodoseCc all that gets at least the dose, anywhere on the dose's grid
 * @param coveredCc the part of the target that does
 */
public record Conformity(double targetCc, double isodoseCc, double coveredCc) {
    /** Measures the targets as one volume. */
    public static Conformity of(List<Outline> targets, DoseGrid dose, double levelGy) {
        return measure(targets, dose, levelGy, pointMm -> true);
    }

    /** Does the same, but leaves out of the isodose what lies in the patient's couch, bolus or immobilisation. */
    public static Conformity of(List<Outline> targets, DoseGrid dose, double levelGy, PatientCase patient) {
        return measure(targets, dose, levelGy, pointMm -> {
            int voxel = patient.grid().voxelAt(pointMm);
            return voxel < 0 || !patient.accessories().get(voxel);
        });
    }

    private static Conformity measure(List<Outline> targets, DoseGrid dose, double levelGy, Predicate<Vec3> counts) {
        float level = (float) levelGy;
        Grid grid = commonGrid(targets, dose, level);
        float[] filled = new float[grid.size()];
        for (Outline target : targets) {
            Structure structure = target.on(grid);
            for (int n = 0; n < structure.voxels().length; n++) {
                int voxel = structure.voxels()[n];
                filled[voxel] = Math.max(filled[voxel], structure.occupancy()[n]);
            }
        }
        double target = 0;
        double isodose = 0;
        double covered = 0;
        for (int voxel = 0; voxel < filled.length; voxel++) {
            target += filled[voxel];
            Vec3 centreMm = grid.centreMm(voxel);
            if ((float) dose.atGy(centreMm) >= level && (filled[voxel] > 0 || counts.test(centreMm))) {
                isodose++;
                covered += filled[voxel];
            }
        }
        return new Conformity(target * grid.voxelCc(), isodose * grid.voxelCc(), covered * grid.voxelCc());
    }

    /** Returns Paddick's index: 1 if isodose and target coincide, and less for either a miss or a spill. */
    public double paddick() {
        return coveredCc > 0 ? coveredCc * coveredCc / (targetCc * isodoseCc) : 0;
    }

    /** Returns the RTOG index, the isodose's volume over the target's, which is blind to where the isodose lies. */
    public double rtog() {
        return isodoseCc / targetCc;
    }

    /** Returns a grid that holds the targets and the whole isodose. */
    private static Grid commonGrid(List<Outline> targets, DoseGrid dose, float levelGy) {
        Grid grid = dose.grid();
        int[] hot = IntStream.range(0, grid.size())
                .filter(voxel -> dose.doseGy()[voxel] >= levelGy)
                .toArray();
        List<Vec3> cornersMm = new ArrayList<>();
        targets.forEach(target -> cornersMm.addAll(List.of(target.lowMm(), target.highMm())));
        if (hot.length > 0) {
            // Interpolation can carry the isodose up to the next centre, which is half a voxel past the faces.
            Mask isodose = new Mask(Structure.ofMask("isodose", hot), grid);
            Vec3 halfMm = grid.spacingMm().times(0.5);
            cornersMm.addAll(
                    List.of(isodose.lowMm().minus(halfMm), isodose.highMm().plus(halfMm)));
        }
        Box box = Box.around(cornersMm);

        return Sampling.ownVoxels(targets.get(0), grid)
                .map(own -> box.grid(own.spacingMm(), Box.of(own).lowMm()))
                .orElseGet(() -> Sampling.filling(box.lowMm(), box.highMm(), grid));
    }
}
