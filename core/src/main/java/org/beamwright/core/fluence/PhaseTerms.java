package org.beamwright.core.fluence;

/** Terms on the dose of some phases together: those whose bits are set in the mask, bit 0 being the first phase. */
public record PhaseTerms(int phaseMask, PenaltyTerms terms) {}
