package org.beamwright.core.objective;

import java.util.List;
import org.beamwright.core.InputException;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.StructureGoals;

/**
 * The dose levels that a course climbs through. Phase f takes every target prescribed at least level f up to that level.
 *
 * @param levelsGy ascending; one level is an integrated boost, in which every target is treated throughout
 */
public record Phases(List<Double> levelsGy) {
    private static final int MAX_PHASES = 16;

    public Phases {
        if (levelsGy.size() > MAX_PHASES) {
            throw new InputException("the protocol has " + levelsGy.size()
                    + " prescription levels, and --phases takes at most " + MAX_PHASES);
        }
        levelsGy = List.copyOf(levelsGy);
    }

    public static Phases single(PlanningCase planningCase) {
        return new Phases(List.of(planningCase.highestPrescriptionGy()));
    }

    public static Phases byPrescription(Protocol protocol) {
        return new Phases(protocol.targets().stream()
                .map(StructureGoals::prescriptionGy)
                .distinct()
                .sorted()
                .toList());
    }

    public int count() {
        return levelsGy.size();
    }

    public int lastPhaseOf(StructureGoals target) {
        return Math.max(0, levelsGy.indexOf(target.prescriptionGy()));
    }

    public double stepGy(int phase) {
        return levelsGy.get(phase) - doseBeforeGy(phase);
    }

    double doseBeforeGy(int phase) {
        return phase == 0 ? 0 : levelsGy.get(phase - 1);
    }
}
