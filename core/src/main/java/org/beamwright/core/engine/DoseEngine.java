package org.beamwright.core.engine;

import java.util.List;
import java.util.stream.Stream;
import org.beamwright.core.Internal;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.montecarlo.Exposure;

/** Computes the dose of one beam model in one patient. */
@Internal
public interface DoseEngine {
    /** Returns the dose in Gy of all the exposures together, on the patient's grid. */
    DoseEstimate dose(Stream<Exposure> exposures);

    /** Returns the dose of each of a treatment's fraction groups. */
    default List<DoseEstimate> phases(Treatment treatment, PatientPosition position) {
        return treatment.groups().stream()
                .map(group -> dose(treatment.exposures(group, position)))
                .toList();
    }
}
