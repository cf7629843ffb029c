package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.DicomFile;
import org.beamwright.formats.dicom.codec.DicomWriter;
import org.beamwright.formats.dicom.codec.Pixels;
import org.beamwright.formats.dicom.codec.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same anatomy must read the same however it was stored. */
class EncodingsTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @EnumSource(PatientPosition.class)
    void everyPositionGivesTheSameAnatomy(PatientPosition position) {
        Scan scan = new Scan().withUsualRois();
        DicomCase supine = Scan.read(scan.write(temp.resolve("supine")));
        scan.position = position;
        DicomCase read = Scan.read(scan.write(temp.resolve("turned")));

        assertThat(read.patient().position()).isEqualTo(position);
        assertSame(read, supine);
        assertThat(Scan.volumeCc(read, "PTV")).isCloseTo(0.5 * 21 * 13 * 9 / 1000, within(1e-5));
        assertThat(read.patient()
                        .structures()
                        .get(1)
                        .centroidMm(read.patient().grid())
                        .minus(new Vec3(8, 19.0 / 3, 3))
                        .length())
                .isLessThan(0.1);
        assertThat(Scan.densityAt(read, 17, -12, 6))
                .isCloseTo(DensityTable.builtIn().density(1500), within(1e-5));
        assertThat(List.of(
                        Scan.densityAt(read, -17, -12, 6),
                        Scan.densityAt(read, 17, 12, 6),
                        Scan.densityAt(read, 17, -12, -3)))
                .allSatisfy(density -> assertThat(density).isCloseTo(1, within(1e-5)));
    }

    @ParameterizedTest
    @EnumSource(PatientPosition.class)
    void withoutContoursOrAStatedPositionTheCosinesDecide(PatientPosition position) {
        Scan scan = new Scan();
        DicomCase supine = Scan.read(scan.write(temp.resolve("supine")));
        scan.position = position;
        DicomCase read = Scan.read(Scan.write(
                temp.resolve("turned"),
                scan.slices().stream().map(s -> s.remove(Tag.PATIENT_POSITION)).toList(),
                List.of()));

        assertSame(read, supine);
        assertThat(read.patient().position()).isEqualTo(position);
        assertThat(read.warnings()).anyMatch(line -> line.contains("does not give the patient position"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dcmconv +ti -e",
                "dcmconv +te",
                "dcmconv +te -e +g",
                "dcmconv +tb",
                "dcmconv +tb -e",
                "dcmconv +td",
                "dcmconv +ti -F",
                "dcmconv +te -F",
                "dcmconv +tb -F",
                "dcmconv +te +p 256 0",
                "dcmcrle",
                "dcmcjpeg +e1",
                "dcmcjpeg +e1 +fs 1 -ot",
                "dcmcjpeg +el +sv 2",
                "dcmcjpeg +el +sv 3",
                "dcmcjpeg +el +sv 4",
                "dcmcjpeg +el +sv 5",
                "dcmcjpeg +el +sv 6",
                "dcmcjpeg +el +sv 7"
            })
    void everyTransferSyntaxGivesTheSameCase(String command) throws Exception {
        Scan scan = new Scan();
        Random random = new Random(1);
        scan.zMm = new double[] {0, 3, 6};
        // Noise and the ends of the 16-bit range reach every branch of the compressors.
        scan.hounsfield = p -> random.nextInt(40) == 0
                ? List.of(-32768, 32767, 0).get(random.nextInt(3))
                : Scan.anatomy(p) + (p.y() > 0 ? random.nextInt(300) : 0);
        Path plain = scan.withUsualRois().write(temp.resolve("plain"));
        Path coded = Files.createDirectory(temp.resolve("coded"));
        for (Path file : Tools.files(plain)) {
            Tools.transcode(
                    command, file, coded.resolve(file.getFileName().toString().replace(".dcm", "")));
        }

        assertSame(Scan.read(coded), Scan.read(plain));
        assertThat(new Pixels(DicomFile.of(coded.resolve("ct0-0")).read()).frame(0))
                .isEqualTo(new Pixels(DicomFile.of(plain.resolve("ct0-0.dcm")).read()).frame(0));
    }

    @ParameterizedTest
    @CsvSource({"dcmcjpls +en, JPEG-LS, dcmdjpls", "dcmcjpeg +ee, lossy JPEG, dcmdjpeg"})
    void anotherSyntaxIsNamedWithTheCommandThatTranscodesIt(String command, String name, String mend) throws Exception {
        Path folder = new Scan().withUsualRois().write(temp.resolve("case"));
        Path slice = folder.resolve("ct0-0.dcm");
        // dcmtk makes no lossy JPEG-LS of signed pixels.
        DicomWriter.write(
                new Scan()
                        .slice(0, Scan.COSINES.get(PatientPosition.HFS), p -> Scan.anatomy(p) + 1000)
                        .put(Tag.PIXEL_REPRESENTATION, 0)
                        .put(Tag.RESCALE_INTERCEPT, -1000),
                slice);
        Path coded = Tools.transcode(command, slice, temp.resolve("coded"));
        Files.copy(coded, slice, StandardCopyOption.REPLACE_EXISTING);

        assertThatThrownBy(() -> Scan.read(folder))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("ct0-0.dcm", name, mend + " IN OUT");
        Tools.transcode(mend, coded, slice);
        assertThat(Scan.read(folder).patient().structures()).hasSize(2);
    }

    @Test
    void nestedFoldersCopiesStrayFilesAndZipsChangeNothing() throws Exception {
        Scan scan = new Scan().withUsualRois();
        DicomCase plain = Scan.read(scan.write(temp.resolve("plain")));
        Path folder = scan.write(temp.resolve("messy/a/b"));
        Files.writeString(folder.resolve("notes.txt"), "not DICOM");
        Files.write(folder.resolve("empty"), new byte[0]);
        Files.copy(folder.resolve("ct0-0.dcm"), folder.resolve("copy of a slice"));
        DicomWriter.write(
                scan.slices()
                        .get(0)
                        .put(Tag.IMAGE_TYPE, "ORIGINAL\\PRIMARY\\LOCALIZER")
                        .put(Tag.SOP_INSTANCE_UID, "1.9"),
                folder.resolve("scout"));
        DicomWriter.write(
                scan.slices().get(0).put(Tag.SOP_CLASS_UID, "1.2.840.10008.5.1.4.1.1.4"), folder.resolve("mr"));
        assertSame(Scan.read(Tools.zip(folder, temp.resolve("case.zip"))), plain);

        Files.move(folder.resolve("rs0.dcm"), temp.resolve("messy/structures"));
        Files.createSymbolicLink(folder.resolve("loop"), temp.resolve("messy"));
        assertSame(Scan.read(temp.resolve("messy")), plain);
        assertThat(Scan.read(temp.resolve("messy")).warnings()).isEmpty();
    }

    @Test
    void rescalingAndPaddingApplySliceBySlice() {
        Scan scan = new Scan().withUsualRois();
        DicomCase plain = Scan.read(scan.write(temp.resolve("plain")));
        double[] axial = Scan.COSINES.get(PatientPosition.HFS);
        List<DataSet> slices = new ArrayList<>(scan.slices());
        slices.set(
                1,
                scan.slice(1, axial, p -> (Scan.anatomy(p) + 1000) * 40)
                        .put(Tag.PIXEL_REPRESENTATION, 0)
                        .put(Tag.RESCALE_SLOPE, 0.025)
                        .put(Tag.RESCALE_INTERCEPT, -1000));
        slices.set(
                2,
                scan.slice(2, axial, p -> Scan.anatomy(p) < 0 ? 3000 : Scan.anatomy(p))
                        .put(Tag.PIXEL_PADDING_VALUE, 3000));
        // Twelve signed bits, with an overlay in the bits above them.
        slices.set(
                3,
                scan.slice(3, axial, p -> ((int) Scan.anatomy(p) & 0xFFF) | 0x5000)
                        .put(Tag.BITS_STORED, 12)
                        .put(Tag.HIGH_BIT, 11));
        slices.set(
                4,
                scan.slice(4, axial, p -> Scan.anatomy(p) < 0 ? -5 : Scan.anatomy(p))
                        .put(Tag.PIXEL_PADDING_VALUE, -9)
                        .put(Tag.PIXEL_PADDING_RANGE_LIMIT, -2));

        assertSame(Scan.read(Scan.write(temp.resolve("scaled"), slices, List.of(scan.structureSet()))), plain);
    }

    @Test
    void slicesTurnedInTheirPlaneArePlacedByTheirCosines() {
        Scan scan = new Scan().withUsualRois();
        scan.ny = 48;
        double[] turned = {0.8, 0.6, 0, -0.6, 0.8, 0};
        List<DataSet> slices = IntStream.range(0, 6)
                .mapToObj(n -> scan.slice(n, turned, Scan::anatomy))
                .toList();
        DicomCase read = Scan.read(Scan.write(temp, slices, List.of(scan.structureSet())));

        assertThat(Scan.densityAt(read, 17, -12, 6)).isGreaterThan(1.9);
        assertThat(Scan.densityAt(read, 6, -20, 6)).isCloseTo(1, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({
        "ISO_IR 100, ISO-8859-1, Moelle épinière",
        "'', ISO-8859-1, Rückenmark",
        "'', UTF-8, Rückenmark",
        "ISO_IR 192, UTF-8, Rdzeń 脊髓",
        "ISO_IR 101, ISO-8859-2, Rdzeń",
        "ISO_IR 144, ISO-8859-5, Спинной мозг",
        "ISO 2022 IR 126, ISO-8859-7, Μυελός",
        "GB18030, GB18030, 脊髓",
        "\\ISO 2022 IR 87, ISO-2022-JP, 脊髄 PRV"
    })
    void namesAreDecodedInTheirCharacterSet(String declared, String charset, String name) {
        Scan scan = new Scan().roi(1, "", Scan.prism(Scan.rectangle(0, 9, 0, 9), 0, 3));
        scan.definitions.get(0).put(Tag.ROI_NAME, name.getBytes(Charset.forName(charset)));
        Scan.write(temp, List.of(), List.of(scan.structureSet().put(Tag.SPECIFIC_CHARACTER_SET, declared)));

        assertThat(Scan.read(temp).patient().structures().get(0).name()).isEqualTo(name);
    }

    private static void assertSame(DicomCase read, DicomCase expected) {
        assertThat(read.patient().grid()).isEqualTo(expected.patient().grid());
        assertThat(read.patient().density()).containsExactly(expected.patient().density(), within(1e-6f));
        assertThat(read.patient().structures())
                .usingRecursiveComparison()
                .isEqualTo(expected.patient().structures());
    }
}
