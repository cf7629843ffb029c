package org.beamwright.formats.cases;

import java.util.Optional;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Grid;
import org.beamwright.formats.dicom.PatientId;
import org.beamwright.formats.dicom.SourceStudy;
import org.beamwright.formats.image.ImageDose;

/** Where a case came from, with what is needed to hand a dose back in the same terms. */
public sealed interface CaseSource {
    /** Returns the format's name, for people. */
    String format();

    /** An OpenKBP folder, whose indices refer to the uncropped grid of its files. */
    record OpenKbp(Grid fileGrid) implements CaseSource {
        @Override
        public String format() {
            return "OpenKBP";
        }
    }

    /** DICOM files. The study, which holds the patient's identity, is empty for a structure set without its CT. */
    record Dicom(String frameOfReferenceUid, Optional<SourceStudy> study, PatientId patientId) implements CaseSource {
        public Dicom(String frameOfReferenceUid, Optional<SourceStudy> study) {
            this(frameOfReferenceUid, study, PatientId.UNKNOWN);
        }

        @Override
        public String format() {
            return "DICOM";
        }
    }

    /** A folder of NIfTI or NRRD images. */
    @Internal
    record Images(ImageDose.Form form) implements CaseSource {
        @Override
        public String format() {
            return form.format();
        }
    }

    /** A source that a dose need not refer to: a matRad file or a phantom. */
    record Plain(String format) implements CaseSource {}
}
