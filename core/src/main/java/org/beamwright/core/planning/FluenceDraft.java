package org.beamwright.core.planning;

import java.util.List;
import org.beamwright.core.Internal;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.goals.GoalsState;

/**
 * The ideal fluence as a step left it.
 *
 * @param mu phase by phase and beam by beam
 * @param maps the same, laid out for each phase and beam
 * @param phasesGy its dose by the influence model
 */
@Internal
public record FluenceDraft(double[] mu, List<List<FluenceMap>> maps, List<float[]> phasesGy, GoalsState goals) {}
