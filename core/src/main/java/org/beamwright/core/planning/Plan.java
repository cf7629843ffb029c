package org.beamwright.core.planning;

import java.util.List;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.protocol.Criterion;

/**
 * A finished plan. Doses are for the whole course, on the patient's grid, from the full kernel.
 *
 * @param phases one for each of the treatment's fraction groups
 * @param doseGy the dose of the treatment's segments
 * @param idealDoseGy the dose of the ideal fluence, before sequencing
 * @param criteria judged on the dose of the segments
 * @param notes what a reader of the plan should know, in plain sentences
 */
public record Plan(
        List<Beam> beams,
        Treatment treatment,
        List<Phase> phases,
        float[] doseGy,
        float[] idealDoseGy,
        Certificate certificate,
        List<Outcome> criteria,
        List<String> notes) {

    /**
     * One phase of the course.
     *
     * @param prescriptionGy what this phase adds to its targets
     * @param idealFluence for each beam, in monitor units for the whole phase
     */
    public record Phase(List<String> targets, double prescriptionGy, List<FluenceMap> idealFluence, float[] doseGy) {}

    /**
     * What was proved of the final fluence problem.
     *
     * @param status "solved", "gap not reached" or "out of time"
     */
    public record Certificate(
            String status, double objective, double lowerBound, int beamlets, int rows, int iterations) {}

    /**
     * How one criterion came out.
     *
     * @param idealValue the value before sequencing
     * @param conflict for a missed criterion, by how much and what stands against it; otherwise empty
     */
    public record Outcome(
            String structure, Criterion criterion, int priority, double value, double idealValue, String conflict) {
        public boolean met() {
            return criterion.isMetBy(value);
        }
    }
}
