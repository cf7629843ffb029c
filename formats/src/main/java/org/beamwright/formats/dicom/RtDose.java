package org.beamwright.formats.dicom;

import org.beamwright.core.evaluation.DoseGrid;

/**
 * The dose of an RTDOSE file, in Gy.
 *
 * @param summationType what the dose is of: PLAN for the whole course; FRACTION, BEAM and others for a part of it
 * @param doseType PHYSICAL, or EFFECTIVE for a biologically weighted dose
 */
public record RtDose(DoseGrid dose, String frameOfReferenceUid, String summationType, String doseType) {}
