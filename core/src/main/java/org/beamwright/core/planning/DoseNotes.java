package org.beamwright.core.planning;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.beamwright.core.engine.DoseMethod;
import org.beamwright.core.engine.Engine;
import org.beamwright.core.evaluation.HottestVoxel;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.goals.ColdTail;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Ownership;
import org.beamwright.core.protocol.SpatialCoefficients;
import org.beamwright.core.protocol.StructureGoals;

/** Warns of what in a finished dose no criterion may have asked about. */
final class DoseNotes {
    private static final double HOT_SHARE = 1.2;
    private static final double COLD_SHARE = 0.9;
    private static final double LIGHT_DENSITY = 0.5;

    /** One voxel may pass the limit on a hot centre, which is on 0.1 cc, by this factor. */
    private static final double HOT_CENTRE_NOISE = 1.05;

    /** A target that is fewer voxels across than this has more edge than inside. */
    private static final double FEWEST_VOXELS_ACROSS = 4;

    private DoseNotes() {}

    static List<String> of(PlanningCase planningCase, Review review, DoseMethod method, Causes causes) {
        List<String> notes = new ArrayList<>();
        if (method.engine() == Engine.PENCIL_BEAM) {
            notes.add(
                    "This plan is unverified: its dose and criteria are the pencil beam's, and those that it meets narrowly can fail by Monte Carlo. Run verify, or plan with the engine monte-carlo.");
            planningCase
                    .protocol()
                    .targets()
                    .forEach(target -> lightTissue(planningCase, target).ifPresent(notes::add));
        }
        for (StructureGoals target : planningCase.protocol().targets()) {
            double coveredGy = review.dvh(target).doseAtPercentGy(95);
            if (coveredGy < COLD_SHARE * target.prescriptionGy()) {
                notes.add(String.format(
                        Locale.ROOT,
                        "%s is underdosed: its D95 is %.1f Gy of the prescribed %.1f Gy.",
                        target.name(),
                        coveredGy,
                        target.prescriptionGy()));
            }
            coldTail(planningCase, target, review, causes).ifPresent(notes::add);
            coarseGrid(planningCase, target).ifPresent(notes::add);
        }
        for (StructureGoals goals : planningCase.protocol().structures()) {
            goals.criteria()
                    .forEach(criterion ->
                            review.dvh(goals).note(criterion).ifPresent(note -> notes.add(goals.name() + ": " + note)));
        }
        double hottestGy =
                HottestVoxel.doseGy(planningCase.patient(), review.dose().doseGy());
        double allowedGy = planningCase.protocol().targets().stream()
                .mapToDouble(target -> HOT_CENTRE_NOISE * target.hotCentreGy())
                .reduce(HOT_SHARE * planningCase.highestPrescriptionGy(), Math::max);
        if (hottestGy > allowedGy) {
            notes.add(String.format(
                    Locale.ROOT,
                    "The hottest voxel gets %.1f Gy, %.0f %% of the highest prescription.",
                    hottestGy,
                    100 * hottestGy / planningCase.highestPrescriptionGy()));
        }
        if (planningCase
                .protocol()
                .spatial()
                .filter(SpatialCoefficients::allVoxels)
                .isPresent()) {
            notes.add(
                    "Spatial coefficients scale the organs' penalties too, which all but removes the penalty on an organ far from the tumour.");
        }
        return notes;
    }

    private static Optional<String> coldTail(
            PlanningCase planningCase, StructureGoals target, Review review, Causes causes) {
        Criterion wanted = new Criterion(
                Criterion.Metric.DOSE_AT_PERCENT,
                ColdTail.PERCENT,
                true,
                ColdTail.LEAST_SHARE * target.prescriptionGy());
        double coldGy = review.dvh(target).value(wanted);
        return wanted.isMetBy(coldGy)
                ? Optional.empty()
                : Optional.of(String.format(
                                Locale.ROOT,
                                "%s has a cold tail: its D99.9 is %.1f Gy, under 85 %% of its prescription. %s",
                                target.name(),
                                coldGy,
                                causes.ofColdTail(
                                        planningCase.protocol().structures().indexOf(target), wanted))
                        .strip());
    }

    private static Optional<String> coarseGrid(PlanningCase planningCase, StructureGoals target) {
        Grid grid = planningCase.patient().grid();
        double volumeCc = planningCase.structure(target).volumeCc(grid);
        return Math.cbrt(volumeCc / grid.voxelCc()) >= FEWEST_VOXELS_ACROSS
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "%s has only %.2g cc, which is too little for this grid to show its dose well; plan on a finer grid.",
                        target.name(),
                        volumeCc));
    }

    private static Optional<String> lightTissue(PlanningCase planningCase, StructureGoals target) {
        BitSet voxels = Ownership.heldVoxels(planningCase.structure(target));
        double percent = 100.0
                * voxels.stream()
                        .filter(voxel -> planningCase.patient().density()[voxel] < LIGHT_DENSITY)
                        .count()
                / voxels.cardinality();
        return percent < 1
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "%.0f %% of %s is air or lung, where the pencil beam is least true.",
                        percent,
                        target.name()));
    }
}
