package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.beamwright.formats.dicom.Scan.densityAt;
import static org.beamwright.formats.dicom.Scan.prism;
import static org.beamwright.formats.dicom.Scan.rectangle;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.core.patient.Outline;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.cases.CaseReader;
import org.beamwright.formats.cases.DoseReader;
import org.beamwright.formats.cases.LoadedCase;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.text.TextEncoding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Copies, strangers and other things that lie in a case's folder. */
class ContentsTest {
    @TempDir
    Path temp;

    private final Scan scan = new Scan().withUsualRois();

    @Test
    void aCopyIsSkippedInAnyEncodingButOneEditedSliceMakesAChoice() throws Exception {
        Scan.write(temp, List.of(), List.of(scan.structureSet()));
        Path original = Scan.write(temp.resolve("original"), scan.slices(), List.of());
        Path copy = Scan.write(temp.resolve("copy"), scan.slices(), List.of());
        Tools.transcode("dcmcrle", original.resolve("ct0-0.dcm"), copy.resolve("ct0-0.dcm"));
        assertThat(Scan.read(temp).warnings()).isEmpty();

        scan.hounsfield = p -> p.z() == 6 ? Math.min(0, Scan.anatomy(p)) : Scan.anatomy(p);
        Scan.write(copy, scan.slices(), List.of());
        assertThatThrownBy(() -> Scan.read(temp))
                .hasMessageContainingAll("--series", "6 slices in " + original, "6 slices in " + copy);
        assertThat(densityAt(
                        DicomCaseReader.read(temp, new DicomOptions(3, DensityTable.builtIn(), "copy", "", "")),
                        17,
                        -12,
                        6))
                .isCloseTo(1, within(1e-5));
    }

    @Test
    void anEditedStructureSetOfTheSameSizeMakesAChoice() {
        DataSet first = scan.structureSet();
        scan.definitions.set(1, scan.definitions.get(1).with(new DataSet().put(Tag.ROI_NAME, "CTV")));
        Scan.write(temp, scan.slices(), List.of(first, scan.structureSet()));
        assertThatThrownBy(() -> Scan.read(temp)).hasMessageContainingAll("--structure-set", "rs0.dcm", "rs1.dcm");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void roisInTheCtsFrameAreKeptWhicheverComeFirst(boolean refersToSeries) {
        Scan mixed = new Scan();
        IntStream.rangeClosed(3, 5).forEach(n -> mixed.roi(n, "On MR " + n, prism(rectangle(0, 9, 0, 9), 0)));
        mixed.definitions.forEach(roi -> roi.put(Tag.REFERENCED_FRAME_OF_REFERENCE_UID, "1.9"));
        DataSet set = mixed.withUsualRois().structureSet();
        DicomCase read = Scan.read(Scan.write(
                temp,
                mixed.slices(),
                List.of(refersToSeries ? set : set.remove(Tag.REFERENCED_FRAME_OF_REFERENCE_SEQUENCE))));
        assertThat(read.outlines()).extracting(Outline::name).containsExactly("Body", "PTV");
        assertThat(read.warnings())
                .filteredOn(line -> line.contains("another frame"))
                .hasSize(3);
    }

    @Test
    void anyFileOfAnotherPatientIsNamedWithoutTheId() {
        List<DataSet> slices = scan.slices();
        slices.get(4).put(Tag.PATIENT_ID, "Stranger");
        Scan.write(temp, slices, List.of(scan.structureSet(), dose(1).put(Tag.PATIENT_ID, "Stranger")));
        LoadedCase loaded = CaseReader.read(temp, CaseOptions.defaults());
        List<String> warnings = new ArrayList<>(loaded.warnings());
        DoseReader.read(temp.resolve("rs1.dcm"), loaded, warnings::add);
        assertThat(warnings)
                .satisfiesExactly(
                        line -> assertThat(line).contains("patient ID of \"ct1-4.dcm\" and 1 more"),
                        line -> assertThat(line).contains("dose \"rs1.dcm\"", "patient IDs"));
        assertThat(warnings + " " + loaded.source()).doesNotContain("Stranger", "P1");
    }

    @Test
    void aFolderWithNothingUsableListsWhatItHolds() throws IOException {
        assertThatThrownBy(() -> Scan.read(temp)).hasMessageContaining("It is empty");
        Scan.write(
                temp,
                scan.slices().stream()
                        .map(slice -> slice.put(Tag.SOP_CLASS_UID, "1.2.840.10008.5.1.4.1.1.4")
                                .put(Tag.MODALITY, "MR"))
                        .toList(),
                List.of(dose(1)));
        for (String name : List.of("scan.nii.gz", "export.7z", "notes.docx")) {
            Files.writeString(temp.resolve(name), "x");
        }
        assertThatThrownBy(() -> Scan.read(temp))
                .hasMessageContainingAll(
                        "MR images", "and 5 more", "RTDOSE", "scan.nii.gz", "ct.nii.gz", "export.7z", "notes.docx");
        Scan.write(temp, List.of(), List.of(scan.structureSet()));
        assertThatThrownBy(() -> CaseReader.read(temp, CaseOptions.defaults()))
                .hasMessageContainingAll("no CT", "MR images");
    }

    @Test
    void namesInAnUndeclaredCodePageAreGuessedAloudOrReadAsTold() {
        Charset cyrillic = Charset.forName("windows-1251");
        scan.definitions.get(1).put(Tag.ROI_NAME, "Сердце".getBytes(cyrillic));
        Scan.write(temp, scan.slices(), List.of(scan.structureSet().remove(Tag.SPECIFIC_CHARACTER_SET)));
        assertThat(CaseReader.read(temp, CaseOptions.defaults()).warnings())
                .singleElement()
                .asString()
                .contains("guessed", "Ñåðäöå", "--encoding");
        LoadedCase told = new TextEncoding(Optional.of(cyrillic), true, warning -> {})
                .during(() -> CaseReader.read(temp, CaseOptions.defaults()));
        assertThat(told.outlines().get(1).name()).isEqualTo("Сердце");
        assertThat(told.warnings()).isEmpty();
    }

    @Test
    void beamsAreAddedOnAnyGridsButNoDoseTwice() {
        LoadedCase loaded = CaseReader.read(scan.write(temp.resolve("case")), CaseOptions.defaults());
        DataSet first = beam(1, dose(1));
        scan.dxMm = 3;
        Path doses = Scan.write(
                temp.resolve("doses"),
                List.of(),
                List.of(first, beam(2, dose(2)), dose(3).remove(Tag.PIXEL_DATA).remove(Tag.ROWS)));
        DoseGrid sum = DoseReader.read(doses, loaded, warning -> {});
        assertThat(sum.atGy(new Vec3(7, -3, 2))).isCloseTo(3 * (10 + 0.7), within(0.002));

        Path others = Scan.write(temp.resolve("others"), List.of(), List.of(beam(1, dose(3)), dose(3)));
        for (Path twice : List.of(doses.resolve("rs0.dcm"), others.resolve("rs0.dcm"), others.resolve("rs1.dcm"))) {
            assertThatThrownBy(() -> DoseReader.read(List.of(doses, twice), loaded, warning -> {}))
                    .hasMessageContaining("same dose");
        }
    }

    @Test
    void aDoseWithNoGridSaysSo() {
        Scan.write(temp, List.of(), List.of(dose(1).remove(Tag.PIXEL_DATA).remove(Tag.ROWS)));
        assertThatThrownBy(() -> RtDoseReader.read(temp.resolve("rs0.dcm"))).hasMessageContaining("holds no dose grid");
    }

    private DataSet dose(double weight) {
        return scan.dose(scan.zMm, 16, 0.001, p -> weight * (10 + p.x() / 10));
    }

    private static DataSet beam(int number, DataSet dose) {
        DataSet group =
                new DataSet().put(Tag.REFERENCED_BEAM_SEQUENCE, new DataSet().put(Tag.REFERENCED_BEAM_NUMBER, number));
        return dose.put(Tag.DOSE_SUMMATION_TYPE, "BEAM")
                .put(
                        Tag.REFERENCED_RT_PLAN_SEQUENCE,
                        Instances.reference(DicomKind.RTPLAN, "1.8")
                                .put(Tag.REFERENCED_FRACTION_GROUP_SEQUENCE, group));
    }
}
