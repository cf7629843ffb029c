package org.beamwright.core.montecarlo;

import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.geometry.BeamFrame;

/** One beam's fluence, and where it points. */
public record Exposure(BeamFrame frame, FluenceMap fluence) {}
