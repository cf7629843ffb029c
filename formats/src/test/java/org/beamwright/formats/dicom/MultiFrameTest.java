package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.beamwright.formats.dicom.Scan.steps;
import static org.beamwright.formats.dicom.Scan.volumeCc;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.beamwright.core.Outside;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.core.patient.Outline;
import org.beamwright.core.patient.PatientCase;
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

/** Enhanced CT, DICOM SEG, JPEG-LS and JPEG 2000. */
class MultiFrameTest {
    /** A block, and a part with a gap, whose faces lie on those of the scan's pixels. */
    static final Map<String, Predicate<Vec3>> SEGMENTS = Map.of(
            "Block", p -> p.x() > 9 && p.x() < 23 && p.y() > -20 && p.y() < -5 && p.z() > 1.5,
            "Parts",
                    p -> p.x() > -21
                            && p.x() < -11
                            && p.y() > 0
                            && p.y() < 10
                            && (p.z() < -4.5 || Math.abs(p.z() - 6) < 1.5));

    @TempDir
    Path temp;

    private final Scan scan = new Scan();

    @ParameterizedTest
    @EnumSource(names = {"HFS", "FFP", "HFDL"})
    void anEnhancedCtIsItsSlices(PatientPosition position) {
        scan.position = position;
        PatientCase slices =
                Scan.read(scan.withUsualRois().write(temp.resolve("slices"))).patient();
        DicomCase read = Scan.read(Scan.write(
                temp.resolve("enhanced"), List.of(MultiFrame.enhancedCt(scan)), List.of(scan.structureSet())));
        assertThat(read.patient().density()).isEqualTo(slices.density());
        assertThat(read.patient().position()).isEqualTo(position);
        assertThat(read.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"BINARY, HFS, 0", "BINARY, FFDL, 3", "FRACTIONAL, HFP, 3", "LABELMAP, HFS, 0", "BINARY, HFS, 1.5"})
    void aSegmentationGivesItsVoxels(String type, PatientPosition position, double spacingMm) {
        scan.position = position;
        // An odd number of pixels makes frames of bits start within a byte.
        scan.nx = 47;
        List<DataSet> slices = scan.slices();
        scan.zMm = spacingMm == 1.5 ? steps(-6.75, 1.5, 12) : scan.zMm;
        Path folder = Scan.write(temp, slices, List.of(MultiFrame.segmentation(scan, type, spacingMm, SEGMENTS)));
        for (DicomCase read : List.of(Scan.read(folder), Scan.read(folder.resolve("rs0.dcm")))) {
            assertThat(volumeCc(read, "Block")).isCloseTo(14 * 15 * 0.009, within(1e-4));
            assertThat(volumeCc(read, "Parts")).isCloseTo(0.6, within(1e-4));
            assertThat(Box.around(List.of(
                                    read.outlines().get(0).lowMm(),
                                    read.outlines().get(0).highMm()))
                            .centreMm()
                            .minus(new Vec3(16, -12.5, 6))
                            .length())
                    .isLessThan(1e-6);
        }
    }

    @Test
    void segmentationsAreReadTogetherUnlessThereIsAStructureSet() {
        List<DataSet> files = new ArrayList<>(SEGMENTS.keySet().stream()
                .sorted()
                .map(name -> MultiFrame.segmentation(scan, "BINARY", 0, Map.of(name, SEGMENTS.get(name))))
                .toList());
        assertThat(Scan.read(Scan.write(temp, scan.slices(), files)).outlines())
                .extracting(Outline::name)
                .containsExactly("Block", "Parts", "Body");

        files.add(scan.withUsualRois().structureSet());
        DicomCase read = Scan.read(Scan.write(temp, scan.slices(), files));
        assertThat(read.outlines()).extracting(Outline::name).containsExactly("Body", "PTV");
        assertThat(read.warnings())
                .singleElement()
                .asString()
                .contains("segmentation \"rs0.dcm\" and 1 more", "--structure-set");
        assertThat(DicomCaseReader.read(temp, new DicomOptions(3, DensityTable.builtIn(), "", "rs1.dcm", ""))
                        .outlines())
                .extracting(Outline::name)
                .containsExactly("Parts", "Body");
    }

    @Test
    void framesWithNoPositionAreRefusedByName() {
        Scan.write(
                temp,
                scan.slices(),
                List.of(MultiFrame.segmentation(scan, "BINARY", 3, SEGMENTS)
                        .remove(Tag.PER_FRAME_FUNCTIONAL_GROUPS_SEQUENCE)));
        assertThatThrownBy(() -> Scan.read(temp)).hasMessageContainingAll("rs0.dcm", "DICOM SEG", "no position");
    }

    @ParameterizedTest
    @CsvSource({
        "gdcmconv --j2k, 90",
        "gdcmconv --jpegls, 80",
        "dcmcjpls, 80",
        "dcmcjpls +t1 5 +t2 30 +t3 99 +rs 32 +fs 1, 80"
    })
    void otherEncodersFramesDecodeToTheSamePixels(String command, String syntax) throws Exception {
        Random noise = new Random(1);
        List<DataSet> images = new ArrayList<>(List.of(
                MultiFrame.enhancedCt(scan),
                DicomFile.of(Tools.files(Outside.shared("data/dicom/lung-xio")).get(50))
                        .read()));
        for (int bits : new int[] {12, 16}) {
            for (int signed = 0; signed < 2; signed++) {
                int least = -signed << (bits - 1);
                // Flat runs, gentle noise, and noise over the whole range.
                images.add(scan.slice(
                                3,
                                Scan.COSINES.get(scan.position),
                                p -> least
                                        + (p.y() > 20
                                                ? noise.nextInt(1 << bits)
                                                : p.x() > 9 ? 900 + noise.nextInt(3) : Scan.anatomy(p) + 1000))
                        .put(Tag.PIXEL_REPRESENTATION, signed)
                        .put(Tag.BITS_STORED, bits)
                        .put(Tag.HIGH_BIT, bits - 1));
            }
        }
        for (DataSet image : images) {
            DicomWriter.write(image, temp.resolve("plain"));
            DataSet coded = DicomFile.of(Tools.transcode(command, temp.resolve("plain"), temp.resolve("coded")))
                    .read();
            assertThat(coded.text(Tag.TRANSFER_SYNTAX_UID)).endsWith(".4." + syntax);
            for (int frame = 0; frame < new Pixels(image).frames(); frame++) {
                assertThat(new Pixels(coded).frame(frame)).isEqualTo(new Pixels(image).frame(frame));
            }
        }
    }
}
