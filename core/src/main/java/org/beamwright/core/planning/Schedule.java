package org.beamwright.core.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.objective.Phases;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.StructureGoals;

/**
 * Each phase's number of conventional fractions (Aleman 2007, chapter 4).
 *
 * @param notes what the physicist would not expect of it
 */
record Schedule(List<Integer> fractions, List<String> notes) {
    private static final double LEAST_GY = 1.8;
    private static final double MOST_GY = 2.0;

    /** A target's median lies above its prescription, and may lie this high in a fraction. */
    private static final double MOST_MEDIAN_GY = 2.1;

    private static final double ROUNDING_GY = 1e-9;
    private static final Criterion MEDIAN = new Criterion(Criterion.Metric.DOSE_AT_PERCENT, 50, true, 0);

    static Schedule of(PlanningCase planningCase, Phases phases, List<float[]> phasesGy) {
        List<String> notes = new ArrayList<>();
        int prescribed = planningCase.protocol().fractions();
        if (phases.count() == 1) {
            return new Schedule(List.of(prescribed), notes);
        }
        List<Integer> fractions = new ArrayList<>();
        for (int phase = 0; phase < phases.count(); phase++) {
            float[] doseGy = phasesGy.get(phase);
            double hottestMedianGy = targets(planningCase, phases, phase).stream()
                    .mapToDouble(target -> Dvh.of(
                                    planningCase.structure(target),
                                    planningCase.patient().grid(),
                                    doseGy)
                            .value(MEDIAN))
                    .max()
                    .orElseThrow();
            fractions.add(split(phase, phases.stepGy(phase), hottestMedianGy, notes));
        }
        int total = fractions.stream().mapToInt(Integer::intValue).sum();
        if (total != prescribed) {
            notes.add("The phases take " + total + " fractions in all, where the protocol gives " + prescribed + ".");
        }
        return new Schedule(fractions, notes);
    }

    boolean isLongerThan(Schedule other) {
        return IntStream.range(0, fractions.size())
                .anyMatch(phase -> fractions.get(phase) > other.fractions.get(phase));
    }

    static List<StructureGoals> targets(PlanningCase planningCase, Phases phases, int phase) {
        return planningCase.protocol().targets().stream()
                .filter(target -> phases.lastPhaseOf(target) >= phase)
                .toList();
    }

    /** Takes the fewest conventional fractions, and more where the dose as planned would make them too large. */
    static int split(int phase, double stepGy, double hottestMedianGy, List<String> notes) {
        int prescribed = nearestSplit(phase, stepGy, notes);
        int needed = (int) Math.ceil(hottestMedianGy / MOST_MEDIAN_GY);
        if (needed <= prescribed || hottestMedianGy / needed < LEAST_GY) {
            return prescribed;
        }
        notes.add(String.format(
                Locale.ROOT,
                "Phase %d takes %d fractions and not %d, because its penalties let a target's median dose rise to %.1f Gy.",
                phase + 1,
                needed,
                prescribed,
                hottestMedianGy));
        return needed;
    }

    private static int nearestSplit(int phase, double stepGy, List<String> notes) {
        int fewest = (int) Math.ceil(stepGy / MOST_GY - ROUNDING_GY);
        int most = (int) Math.floor(stepGy / LEAST_GY + ROUNDING_GY);
        if (fewest <= most) {
            return fewest;
        }
        boolean upwards = most == 0 || fewest * LEAST_GY - stepGy <= stepGy - most * MOST_GY;
        int count = upwards ? fewest : most;
        notes.add(String.format(
                Locale.ROOT,
                "Phase %d adds %.1f Gy, which no number of fractions of 1.8 to 2.0 Gy gives; the nearest dose that does is %.1f Gy."
                        + " The nearest split of the prescription is %d x %.2f Gy.",
                phase + 1,
                stepGy,
                count * (upwards ? LEAST_GY : MOST_GY),
                count,
                stepGy / count));
        return count;
    }
}
