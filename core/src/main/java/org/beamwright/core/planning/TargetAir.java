package org.beamwright.core.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.evaluation.StructureShapes;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.patient.Air;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.StructureGoals;

/**
 * A target that holds air, and its coverage with and without that air.
 *
 * @param excluded whether its criteria leave the air out
 * @param measure the coverage that is compared, such as "D99"
 * @param wallGy the least dose to the hottest 0.1 cc of the tissue that borders the air
 */
public record TargetAir(
        String structure,
        double airPercent,
        boolean excluded,
        String measure,
        double withAirGy,
        double withoutAirGy,
        double wallGy) {
    private static final double LEAST_PERCENT = 0.1;
    private static final double USUAL_COVERED_PERCENT = 95;

    static List<TargetAir> of(PlanningCase planningCase, StructureShapes shapes, float[] doseGy) {
        PatientCase patient = planningCase.patient();
        List<TargetAir> all = new ArrayList<>();
        for (StructureGoals target : planningCase.protocol().targets()) {
            Structure whole = patient.structure(target.name()).orElseThrow();
            double airPercent = 100
                    * (1 - Air.removedFrom(whole, patient).volumeCc(patient.grid()) / whole.volumeCc(patient.grid()));
            Structure wall = Air.wall(whole, patient);
            if (airPercent >= LEAST_PERCENT && airPercent < 100 && wall.voxels().length > 0) {
                Criterion coverage = coverage(target);
                all.add(new TargetAir(
                        target.name(),
                        airPercent,
                        target.excludeAir(),
                        coverage.text().substring(0, coverage.text().indexOf(' ')),
                        shapes.dvh(target.name(), false, doseGy).value(coverage),
                        shapes.dvh(target.name(), true, doseGy).value(coverage),
                        Dvh.of(wall, patient.grid(), doseGy)
                                .value(new Criterion(Criterion.Metric.DOSE_AT_CC, 0.1, false, 0))));
            }
        }
        return all;
    }

    /** The target's first lower limit on a dose, or else its D95. */
    private static Criterion coverage(StructureGoals target) {
        return target.criteria().stream()
                .filter(criterion ->
                        criterion.atLeast() && criterion.metric().unit().equals("Gy"))
                .findFirst()
                .orElse(new Criterion(Criterion.Metric.DOSE_AT_PERCENT, USUAL_COVERED_PERCENT, true, 0));
    }

    String sentence() {
        return String.format(
                Locale.ROOT,
                "%.1f %% of %s is air. Its %s is %.1f Gy with the air and %.1f Gy without; %s.",
                airPercent,
                structure,
                measure,
                withAirGy,
                withoutAirGy,
                excluded
                        ? "its criteria leave the air out"
                        : "its criteria count the air, unless the protocol says excludeAir");
    }
}
