package org.beamwright.formats.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.beamwright.core.InputException;
import org.beamwright.core.Outside;
import org.junit.jupiter.api.Test;

class DicomCaseTest {

    @Test
    void aStructureSetAloneCanBeMeasuredButNotPlanned() {
        Path alone = Outside.shared("data/dicom/nelms/structures/Cylinder_30_0.dcm");
        LoadedCase loaded = CaseReader.readToMeasure(alone, CaseOptions.defaults());
        List<String> warnings = new ArrayList<>();
        DoseReader.read(Outside.shared("data/dicom/nelms/doses/Linear_SupInf_3mm_Aligned.dcm"), loaded, warnings::add);
        assertThat(warnings).singleElement().asString().contains("FRACTION");
        assertThatThrownBy(() -> CaseReader.read(alone, CaseOptions.defaults()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no CT");
    }

    @Test
    void refusesAnotherPatientsDose() {
        LoadedCase other = CaseReader.readToMeasure(
                Outside.shared("data/dicom/phantom-matrad/RTstruct.dcm"), CaseOptions.defaults());
        Path dose = Outside.shared("data/dicom/nelms/doses/Linear_SupInf_3mm_Aligned.dcm");
        Path csv = Outside.shared("data/openkbp/pt_1/dose.csv");
        assertThatThrownBy(() -> DoseReader.read(dose, other, warning -> {}))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("another frame of reference");
        assertThatThrownBy(() -> DoseReader.read(csv, other, warning -> {}))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("name an RTDOSE");
    }
}
