package org.beamwright.coordinator.plan;

import java.util.List;
import java.util.Map;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.planning.PlanSettings;
import org.beamwright.core.protocol.Protocol;

/**
 * How a case is to be planned.
 *
 * @param roiToStructure the user's own matches, from a name in the case to one in the protocol
 * @param command the arguments of the call, for the record; empty if there was none
 * @param namePatient whether the report shows the name, ID and study date of a DICOM case
 */
public record PlanRequest(
        Protocol protocol,
        Map<String, String> roiToStructure,
        BeamModel model,
        PlanSettings settings,
        boolean exportProblem,
        List<String> command,
        boolean namePatient) {
    public PlanRequest {
        roiToStructure = Map.copyOf(roiToStructure);
        command = List.copyOf(command);
    }

    /** Makes a request whose report names no patient. */
    public PlanRequest(
            Protocol protocol,
            Map<String, String> roiToStructure,
            BeamModel model,
            PlanSettings settings,
            boolean exportProblem,
            List<String> command) {
        this(protocol, roiToStructure, model, settings, exportProblem, command, false);
    }
}
