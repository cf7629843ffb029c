package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Choosing a CT and a structure set, and spacing the slices. */
class SeriesTest {
    @TempDir
    Path temp;

    private final Scan scan = new Scan().withUsualRois();

    @Test
    void unevenSlicesKeepTheirOwnPositionsAndTheMass() {
        Scan uneven = new Scan();
        uneven.zMm = new double[] {-10, -5, 0, 2, 4, 6};
        DicomCase read = Scan.read(uneven.roi(1, "Body", Scan.prism(Scan.rectangle(-32, 40, -25, 25), uneven.zMm))
                .write(temp));

        double bodyCc = 72 * 50 * (7 + 12.5) / 1000;
        double boneCc = 14 * 15 * (7 - 1) / 1000.0;
        float[] density = read.patient().density();
        double grams =
                IntStream.range(0, density.length).mapToDouble(n -> density[n]).sum()
                        * read.patient().grid().voxelCc();
        assertThat(Scan.volumeCc(read, "Body")).isCloseTo(bodyCc, within(1e-3));
        assertThat(grams).isCloseTo(bodyCc + boneCc * (DensityTable.builtIn().density(1500) - 1), within(1e-2));
        assertThat(read.warnings()).singleElement().asString().contains("uneven, from 2 to 5 mm");
    }

    @Test
    void aMissingSliceIsNamedAndItsContoursStillCount() throws IOException {
        Files.delete(scan.write(temp).resolve("ct0-3.dcm"));
        DicomCase read = Scan.read(temp);

        assertThat(read.warnings()).singleElement().asString().contains("gap of 6 mm between z = 0.0 and 6.0");
        assertThat(Scan.volumeCc(read, "Body")).isCloseTo(72 * 50 * 18 / 1000.0, within(1e-3));
    }

    @Test
    void aWideGapATiltAndTwoSlicesInOnePlaceAreRefused() {
        assertRefused(
                s -> s.put(Tag.IMAGE_ORIENTATION_PATIENT, 1, 0, 0, 0, 0.9848, 0.1736), "tilted 10.0 degrees", "gantry");
        assertRefused(s -> s.put(Tag.IMAGE_POSITION_PATIENT, -47, -36.25, 40), "gap of 31 mm between z = 9.0 and 40.0");
        assertRefused(s -> s.put(Tag.IMAGE_POSITION_PATIENT, -47, -36.25, 3), "same position");
        assertRefused(s -> s.remove(Tag.RESCALE_INTERCEPT), "rescale intercept (0028,1052) is missing");
        assertRefused(s -> s.put(Tag.PATIENT_POSITION, "FFS"), "patient position");
    }

    @Test
    void theReferencedSeriesIsChosenAmongSeveral() {
        Scan.write(scan.write(temp).resolve("other"), otherSeries(), List.of());

        DicomCase read = Scan.read(temp);
        assertThat(Scan.densityAt(read, 0, 0, 0)).isCloseTo(1, within(1e-5));
        assertThat(read.warnings()).singleElement().asString().contains("Of several", Scan.SERIES);
        DicomCase asked = DicomCaseReader.read(temp, choosing("contrast", ""));
        assertThat(Scan.densityAt(asked, 0, 0, 0)).isGreaterThan(1.1);
        assertThat(asked.warnings()).singleElement().asString().contains("frame of reference only");
    }

    @Test
    void whatStaysAmbiguousIsListedWithTheOptionThatChooses() {
        DataSet unlinked = scan.structureSet().remove(Tag.REFERENCED_FRAME_OF_REFERENCE_SEQUENCE);
        DataSet second = scan.roi(9, "Extra", Scan.prism(Scan.rectangle(0, 9, 0, 9), 0))
                .structureSet()
                .remove(Tag.REFERENCED_FRAME_OF_REFERENCE_SEQUENCE)
                .put(Tag.SOP_INSTANCE_UID, "1.2.3.41")
                .put(Tag.STRUCTURE_SET_LABEL, "Second");
        Scan.write(
                Scan.write(temp, scan.slices(), List.of(unlinked, second)).resolve("other"), otherSeries(), List.of());

        assertThatThrownBy(() -> Scan.read(temp))
                .hasMessageContainingAll("--series", Scan.SERIES, "Contrast", "--structure-set", "rs0.dcm", "Second");
        assertThatThrownBy(() -> DicomCaseReader.read(temp, choosing("absent", "")))
                .hasMessageContainingAll("matches nothing", Scan.SERIES);
        assertThat(DicomCaseReader.read(temp, choosing(Scan.SERIES, "second"))
                        .patient()
                        .structures())
                .hasSize(3);
        assertThat(DicomCaseReader.read(temp, choosing(Scan.SERIES, "rs0.dcm"))
                        .patient()
                        .structures())
                .hasSize(2);
    }

    @Test
    void contoursOfAnotherScanAreRefused() {
        Scan.write(
                temp,
                otherSeries().stream()
                        .map(s -> s.put(Tag.FRAME_OF_REFERENCE_UID, "1.7"))
                        .toList(),
                List.of(scan.structureSet()));

        assertThatThrownBy(() -> Scan.read(temp))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("frame of reference");
    }

    @Test
    void aGridBeyondMemoryIsRefusedWithOneThatFits() {
        Scan wide = new Scan();
        wide.roi(1, "Body", Scan.prism(Scan.rectangle(-900, 900, -900, 900), wide.zMm))
                .write(temp);

        assertThatThrownBy(() -> DicomCaseReader.read(temp, DicomOptions.onGrid(0.1)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("MiB", "--grid");
    }

    @Test
    void theHeaderTellsWhatAFileIsAndWhetherItIsWhole() throws IOException {
        scan.write(temp);
        DicomHeader set = DicomHeader.read(temp.resolve("rs0.dcm")).orElseThrow();
        assertThat(set.kind()).isEqualTo(DicomKind.RTSTRUCT);
        assertThat(set.referencedSeriesUids()).containsExactly(Scan.SERIES);
        assertThat(set.frameOfReferenceUid()).isEqualTo(Scan.FRAME);
        assertThat(set.roiNames()).containsExactly("Body", "PTV");
        assertThat(DicomHeader.read(Files.writeString(temp.resolve("notes"), "text")))
                .isEmpty();
        Path cut = Files.write(temp.resolve("cut"), Arrays.copyOf(Files.readAllBytes(temp.resolve("ct0-0.dcm")), 2000));
        assertThatThrownBy(() -> DicomHeader.read(cut))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("cut short");
    }

    private void assertRefused(Consumer<DataSet> change, String... words) {
        List<DataSet> slices = scan.slices();
        change.accept(slices.get(0));
        Scan.write(temp, slices, List.of(scan.structureSet()));
        assertThatThrownBy(() -> Scan.read(temp))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(words)
                .hasMessageContaining("ct0-0.dcm");
    }

    private List<DataSet> otherSeries() {
        return scan.slices().stream()
                .map(s -> s.put(Tag.SERIES_INSTANCE_UID, "1.2.3.11")
                        .put(Tag.SERIES_DESCRIPTION, "Contrast")
                        .put(Tag.RESCALE_INTERCEPT, 300))
                .toList();
    }

    private static DicomOptions choosing(String series, String structureSet) {
        return new DicomOptions(3, DensityTable.builtIn(), series, structureSet, "");
    }
}
