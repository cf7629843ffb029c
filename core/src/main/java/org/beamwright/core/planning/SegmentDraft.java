package org.beamwright.core.planning;

import java.util.List;
import org.beamwright.core.Internal;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.goals.GoalsState;

/**
 * The treatment as a step left it.
 *
 * @param phasesGy its dose by the influence model
 * @param notes what a reader should know of its fractions
 * @param scale the factor that the step put on all monitor units
 */
@Internal
public record SegmentDraft(
        Treatment treatment, List<float[]> phasesGy, GoalsState goals, List<String> notes, double scale) {}
