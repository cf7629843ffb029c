package org.beamwright.core.planning;

import java.util.Optional;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.engine.DoseMethod;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.selection.SearchSettings;

/**
 * How to plan a case.
 *
 * @param phases whether each prescription level gets its own fluence and fractions
 * @param isocentreMm in DICOM patient coordinates; when absent, the middle of the targets
 */
public record PlanSettings(
        SearchSettings search, double beamletMm, boolean phases, Mlc mlc, Optional<Vec3> isocentreMm, DoseMethod dose) {
    /** Plans to Monte Carlo's dose to water. */
    public PlanSettings(SearchSettings search, double beamletMm, boolean phases, Mlc mlc, Optional<Vec3> isocentreMm) {
        this(search, beamletMm, phases, mlc, isocentreMm, DoseMethod.MONTE_CARLO);
    }

    /** Returns five searched beams of 5 mm beamlets, in one phase, on the standard MLC, judged by Monte Carlo. */
    public static PlanSettings defaults() {
        return new PlanSettings(SearchSettings.defaults(), 5, false, Mlc.standard(), Optional.empty());
    }

    public PlanSettings withSearch(SearchSettings other) {
        return new PlanSettings(other, beamletMm, phases, mlc, isocentreMm, dose);
    }

    public PlanSettings withDose(DoseMethod other) {
        return new PlanSettings(search, beamletMm, phases, mlc, isocentreMm, other);
    }
}
