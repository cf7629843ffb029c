package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.cases.CaseFiles;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.cases.LoadedCase;
import org.beamwright.formats.dicom.codec.DicomWriter;
import org.beamwright.formats.dicom.codec.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CtImageTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(PatientPosition.class)
    void everyPixelIsTheScannersOwnWhateverThePlanningGrid(PatientPosition position) throws IOException {
        Scan scan = new Scan().withUsualRois();
        scan.position = position;
        scan.zMm = new double[] {-6, -3, 0, 3, 6, 8};
        CaseFiles files = new CaseFiles(scan.write(folder), CaseOptions.defaults());
        LoadedCase loaded = files.get();
        CtImage ct = files.ct(loaded, loaded.patient().grid());
        assertThat(ct.zMm()).containsExactly(scan.zMm);
        assertThat(List.of(ct.pixels().spacingMm().x(), ct.pixels().spacingMm().y()))
                .containsExactlyInAnyOrder(scan.dxMm, scan.dyMm);
        assertThat(ct.hounsfield()).contains((short) 1500, (short) 0, (short) -1000);
        for (int n = 0; n < ct.hounsfield().length; n++) {
            Vec3 atMm = ct.pixels().centreMm(n % ct.pixels().size());
            assertThat((double) ct.hounsfield()[n])
                    .isEqualTo(Scan.anatomy(new Vec3(
                            atMm.x(), atMm.y(), ct.zMm()[n / ct.pixels().size()])));
        }
    }

    @Test
    void aStructureSetOfAnotherPatientShowsAsASecondIdentity() throws IOException {
        Scan scan = new Scan().withUsualRois();
        scan.write(folder);
        Files.writeString(folder.resolve("notes.txt"), "not DICOM");
        assertThat(PatientIdentity.allIn(folder)).hasSize(1);
        PatientIdentity ofCt = PatientIdentity.allIn(folder).get(0);
        DicomWriter.write(scan.structureSet().put(Tag.PATIENT_ID, "other"), folder.resolve("0 first.dcm"));
        assertThat(PatientIdentity.allIn(folder))
                .extracting(PatientIdentity::id)
                .containsExactly(ofCt.id(), "other");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"Doe^Jane^^Dr^|Doe, Jane Dr", "Doe|Doe", "^Jane|Jane", "=山田^太郎|山田, 太郎", "^^|''"})
    void namesAreShownAsPeopleWriteThem(String written, String shown) {
        assertThat(PatientIdentity.ofAttributes("1", written, "20240229"))
                .returns(shown, PatientIdentity::displayName)
                .returns("2024-02-29", PatientIdentity::studyDate);
    }
}
