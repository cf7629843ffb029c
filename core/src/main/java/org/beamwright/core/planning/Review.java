package org.beamwright.core.planning;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.objective.Conflicts;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Ownership;
import org.beamwright.core.protocol.SpatialCoefficients;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.task.Workspace;

/** Judges a finished dose: each criterion, why one is missed, and what else a reader should be told. */
final class Review {
    private static final Criterion D95 = new Criterion(Criterion.Metric.DOSE_AT_PERCENT, 95, true, 0);
    private static final double HOT_SHARE = 1.2;
    private static final double COLD_SHARE = 0.9;

    private static final double LIGHT_DENSITY = 0.5;

    private final PlanningCase planningCase;
    private final float[] doseGy;
    private final float[] idealGy;
    private final Conflicts conflicts;

    Review(PlanningCase planningCase, float[] doseGy, float[] idealGy, Workspace workspace) {
        this.planningCase = planningCase;
        this.doseGy = doseGy;
        this.idealGy = idealGy;
        conflicts = new Conflicts(planningCase, workspace);
    }

    List<Plan.Outcome> criteria() {
        List<Plan.Outcome> outcomes = new ArrayList<>();
        for (StructureGoals goals : planningCase.protocol().structures()) {
            for (Criterion criterion : goals.criteria()) {
                double value = dvh(goals, doseGy).value(criterion);
                double idealValue = dvh(goals, idealGy).value(criterion);
                String conflict = criterion.isMetBy(value) ? "" : explain(goals, criterion, value, idealValue);
                outcomes.add(new Plan.Outcome(goals.name(), criterion, goals.priority(), value, idealValue, conflict));
            }
        }
        return outcomes;
    }

    /** Warns of what no criterion may have asked about. */
    List<String> notes() {
        List<String> notes = new ArrayList<>();
        for (StructureGoals target : planningCase.protocol().targets()) {
            double coveredGy = dvh(target, doseGy).value(D95);
            if (coveredGy < COLD_SHARE * target.prescriptionGy()) {
                notes.add(String.format(
                        Locale.ROOT,
                        "%s is underdosed: its D95 is %.1f Gy of the prescribed %.1f Gy.",
                        target.name(),
                        coveredGy,
                        target.prescriptionGy()));
            }
        }
        planningCase.protocol().targets().forEach(target -> warnOfLightTissue(target, notes));
        double hottestGy = IntStream.range(0, doseGy.length)
                .mapToDouble(voxel -> doseGy[voxel])
                .max()
                .orElseThrow();
        if (hottestGy > HOT_SHARE * planningCase.highestPrescriptionGy()) {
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

    private void warnOfLightTissue(StructureGoals target, List<String> notes) {
        BitSet voxels = Ownership.heldVoxels(planningCase.structure(target));
        double percent = 100.0
                * voxels.stream()
                        .filter(voxel -> planningCase.patient().density()[voxel] < LIGHT_DENSITY)
                        .count()
                / voxels.cardinality();
        if (percent >= 1) {
            notes.add(String.format(
                    Locale.ROOT,
                    "%.0f %% of %s is air or lung, where the pencil beam overstates the dose; check its coverage with verify.",
                    percent,
                    target.name()));
        }
    }

    private String explain(StructureGoals goals, Criterion criterion, double value, double idealValue) {
        List<String> causes = new ArrayList<>(conflicts.of(goals, criterion));
        if (!goals.penalties().isEmpty()) {
            causes.add("Its penalties are written, so the planner did not adapt them.");
        }
        if (criterion.isMetBy(idealValue)) {
            causes.add("The ideal fluence meets it, so more segments may.");
        } else if (causes.isEmpty()) {
            causes.add("These beams cannot meet it together with the other criteria; more beams may.");
        }
        return String.format(
                Locale.ROOT,
                "Missed by %.2f %s. %s",
                Math.abs(value - criterion.limit()),
                criterion.metric().unit(),
                String.join(" ", causes));
    }

    private Dvh dvh(StructureGoals goals, float[] gridGy) {
        return Dvh.of(planningCase.structure(goals), planningCase.patient().grid(), gridGy);
    }
}
