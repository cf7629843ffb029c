package org.beamwright.formats.dicom;

import java.util.List;
import java.util.Optional;
import org.beamwright.core.patient.Outline;
import org.beamwright.core.patient.PatientCase;

/**
 * A case as it was read from DICOM.
 *
 * @param patient without a CT its density is 0 everywhere, and it can be inspected and evaluated but not planned
 * @param outlines one for each of the patient's structures, in their order
 * @param study the CT's study; empty for a structure set that came alone
 */
public record DicomCase(
        PatientCase patient,
        List<Outline> outlines,
        String frameOfReferenceUid,
        Optional<SourceStudy> study,
        List<String> warnings,
        PatientId patientId) {
    public DicomCase(
            PatientCase patient,
            List<Outline> outlines,
            String frameOfReferenceUid,
            Optional<SourceStudy> study,
            List<String> warnings) {
        this(patient, outlines, frameOfReferenceUid, study, warnings, PatientId.UNKNOWN);
    }
}
