package org.beamwright.core.objective;

import java.util.BitSet;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;

/**
 * What a dosimetrist adds unasked to structures that have no written penalty: uniform targets, dose that falls away
 * from them, no streaks in tissue, and a steady pull on every organ.
 */
final class Shaping {
    /** The weight of all target voxels together. Every other automatic weight is set against it. */
    static final double TARGET_WEIGHT = 10;

    static final double SMOOTHNESS = 0.8;

    private static final double TARGET_CEILING = 1.03;
    private static final double COLD_SHARE = 0.9;
    private static final double COLD_WEIGHT = 10;
    private static final double HOT_SHARE = 1.07;
    private static final double HOT_WEIGHT = 3;
    private static final double EASED_SHARE = 0.8;
    private static final double FALL_OFF_MM = 15;
    private static final double FAR_SHARE = 0.4;
    private static final double FALL_OFF_WEIGHT = 0.05;
    private static final double STREAK_SHARE = 0.7;
    private static final double STREAK_WEIGHT = 0.7;
    private static final double ORGAN_MEAN_WEIGHT = 0.012;

    private final VoxelSample sample;
    private final Anatomy anatomy;
    private final double[] ceilingGy;
    private final BitSet buildUp;
    private final double voxelWeight;

    Shaping(VoxelSample sample) {
        this.sample = sample;
        anatomy = sample.anatomy();
        buildUp = anatomy.buildUp();
        voxelWeight = TARGET_WEIGHT / anatomy.planningCase().targetVoxels().length;
        ceilingGy = new double[sample.voxels().length];
        for (int target : anatomy.targets()) {
            float[] distancesMm = anatomy.distancesMm(target);
            double prescriptionGy = anatomy.goals().get(target).prescriptionGy();
            for (int row = 0; row < ceilingGy.length; row++) {
                double near = StrictMath.exp(-distancesMm[sample.voxels()[row]] / FALL_OFF_MM);
                ceilingGy[row] =
                        Math.max(ceilingGy[row], prescriptionGy * (FAR_SHARE + (TARGET_CEILING - FAR_SHARE) * near));
            }
        }
    }

    /** The weight of one target voxel. */
    double voxelWeight() {
        return voxelWeight;
    }

    /** Returns the dose that a conformal plan would give the row at most. */
    double ceilingGy(int row) {
        return ceilingGy[row];
    }

    boolean inBuildUp(int row) {
        return buildUp.get(sample.voxels()[row]);
    }

    void addTo(Terms terms, Phases phases) {
        for (int structure = 0; structure <= anatomy.unnamedTissue(); structure++) {
            if (structure < anatomy.unnamedTissue()
                    && !anatomy.goals().get(structure).penalties().isEmpty()) {
                continue;
            }
            int owner = structure;
            if (anatomy.role(structure) == Role.TARGET) {
                addTarget(terms, phases, structure);
            } else {
                addFallOff(terms, sample.ownedBy(s -> s == owner));
            }
            if (anatomy.role(structure) == Role.ORGAN) {
                terms.add(sample.meanRow(structure), 1, 0, ORGAN_MEAN_WEIGHT);
                addSerialOrgan(terms, structure);
            }
        }
    }

    /** An organ that a point can harm, such as the cord, is eased well under its limit where that costs little. */
    private void addSerialOrgan(Terms terms, int organ) {
        StructureGoals goals = anatomy.goals().get(organ);
        double volumeCc = anatomy.planningCase()
                .structure(goals)
                .volumeCc(anatomy.planningCase().patient().grid());
        Region region = sample.ownedBy(s -> s == organ);
        for (Criterion criterion : goals.criteria()) {
            Demand demand = Demand.of(criterion, volumeCc);
            for (int n = 0;
                    goals.priority() == StructureGoals.CRITICAL && demand.isOnPoint(volumeCc) && n < region.size();
                    n++) {
                terms.add(region.rows()[n], 1, EASED_SHARE * demand.limitGy(), voxelWeight * region.voxels()[n]);
            }
        }
    }

    private void addTarget(Terms terms, Phases phases, int target) {
        StructureGoals goals = anatomy.goals().get(target);
        Region region = sample.whole(target);
        for (int n = 0; n < region.size(); n++) {
            int row = region.rows()[n];
            if (inAnotherTarget(row, target)) {
                continue;
            }
            double weight = voxelWeight * region.voxels()[n];
            double underWeight = inBuildUp(row) ? 0 : weight;
            terms.add(row, -1, goals.prescriptionGy(), underWeight);
            // A coverage criterion lets some voxels off, which must not become a cold spot.
            terms.add(row, -1, COLD_SHARE * goals.prescriptionGy(), COLD_WEIGHT * underWeight);
            terms.add(row, 1, Math.max(ceilingGy[row], TARGET_CEILING * goals.prescriptionGy()), weight);
            terms.add(row, 1, HOT_SHARE * anatomy.planningCase().highestPrescriptionGy(), HOT_WEIGHT * weight);
            for (int phase = 0; phases.count() > 1 && phase <= phases.lastPhaseOf(goals); phase++) {
                // Scaled so that an error in the dose of a fraction costs alike in a long phase and a short one.
                double scale = goals.prescriptionGy() / phases.stepGy(phase);
                terms.add(1 << phase, row, -1, phases.stepGy(phase), scale * underWeight, 2);
                terms.add(1 << phase, row, 1, TARGET_CEILING * phases.stepGy(phase), scale * weight, 2);
            }
        }
    }

    /** Where targets overlap, the highest prescription holds, whatever their order. */
    private boolean inAnotherTarget(int row, int target) {
        double prescriptionGy = anatomy.goals().get(target).prescriptionGy();
        for (int other = 0; other < anatomy.unnamedTissue(); other++) {
            double otherGy = anatomy.goals().get(other).prescriptionGy();
            boolean outranks = otherGy > prescriptionGy || (otherGy == prescriptionGy && other < target);
            if (outranks
                    && anatomy.role(other) == Role.TARGET
                    && anatomy.distancesMm(other)[sample.voxels()[row]] == 0) {
                return true;
            }
        }
        return false;
    }

    private void addFallOff(Terms terms, Region region) {
        double streakGy = STREAK_SHARE * anatomy.planningCase().highestPrescriptionGy();
        for (int n = 0; n < region.size(); n++) {
            int row = region.rows()[n];
            double weight = voxelWeight * region.voxels()[n];
            terms.add(row, 1, ceilingGy[row], FALL_OFF_WEIGHT * weight);
            terms.add(row, 1, Math.max(streakGy, 1.08 * ceilingGy[row]), STREAK_WEIGHT * weight);
        }
    }
}
