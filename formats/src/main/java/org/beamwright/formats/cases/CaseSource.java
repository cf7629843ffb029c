package org.beamwright.formats.cases;

import java.util.Optional;
import org.beamwright.core.geometry.Grid;
import org.beamwright.formats.dicom.SourceStudy;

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
    record Dicom(String frameOfReferenceUid, Optional<SourceStudy> study) implements CaseSource {
        @Override
        public String format() {
            return "DICOM";
        }
    }

    /** A source that a dose need not refer to: a matRad file or a phantom. */
    record Plain(String format) implements CaseSource {}
}
