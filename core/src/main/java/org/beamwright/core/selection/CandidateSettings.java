package org.beamwright.core.selection;

import java.util.List;
import org.beamwright.core.clearance.ClearanceModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.search.Range;

/**
 * The beams from which a search chooses.
 *
 * @param listed the candidates; when empty, they lie on the grid of gantry and couch steps
 * @param collimatorDeg the collimator angle of every beam that is not fixed or listed
 */
public record CandidateSettings(
        boolean nonCoplanar,
        double gantryStepDeg,
        double couchStepDeg,
        List<Beam> listed,
        List<Sector> forbidden,
        double collimatorDeg,
        ClearanceModel clearance) {
    public CandidateSettings {
        Range.require("--gantry-step", gantryStepDeg, 0.5, 180);
        Range.require("--couch-step", couchStepDeg, 1, 180);
        Range.require("--collimator", collimatorDeg, -360, 360);
        listed = List.copyOf(listed);
        forbidden = List.copyOf(forbidden);
    }

    public static CandidateSettings coplanar(double gantryStepDeg) {
        return new CandidateSettings(false, gantryStepDeg, 10, List.of(), List.of(), 0, ClearanceModel.defaults());
    }

    public CandidateSettings withNonCoplanar(boolean couchTurns) {
        return new CandidateSettings(
                couchTurns, gantryStepDeg, couchStepDeg, listed, forbidden, collimatorDeg, clearance);
    }
}
