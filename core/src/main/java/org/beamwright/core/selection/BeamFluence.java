package org.beamwright.core.selection;

import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.geometry.Beam;

/** One beam's ideal fluence, as it is handed from one evaluation to the next. */
public record BeamFluence(Beam beam, FluenceMap map) {}
