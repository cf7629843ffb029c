package org.beamwright.core.planning;

import java.util.List;
import org.beamwright.core.fluence.PhaseTerms;

/**
 * The certified fluence problem of a plan, less its matrix, which is cheaper to compute again than to send.
 *
 * @param x the ideal fluence
 */
public record FinalProblem(List<PhaseTerms> terms, double[] x) {}
