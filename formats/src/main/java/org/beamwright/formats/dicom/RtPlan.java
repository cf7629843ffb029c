package org.beamwright.formats.dicom;

import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.geometry.PatientPosition;

/** What an RTPLAN delivers, to a patient who lies in the given position. */
public record RtPlan(Treatment treatment, PatientPosition position, String frameOfReferenceUid) {}
