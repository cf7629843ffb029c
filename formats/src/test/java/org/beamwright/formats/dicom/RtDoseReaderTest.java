package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.Outside;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.DicomFile;
import org.beamwright.formats.dicom.codec.DicomWriter;
import org.beamwright.formats.dicom.codec.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RtDoseReaderTest {
    private static final double[] RISING_MM = {10, 13, 16, 19};

    @TempDir
    Path temp;

    private final Scan scan = new Scan();

    @ParameterizedTest
    @EnumSource(PatientPosition.class)
    void aSlopeIsReadBackInEveryPositionAndOrderOfFrames(PatientPosition position) {
        scan.position = position;
        assertSlope(write(dose(RISING_MM, 16)));
        assertSlope(write(dose(new double[] {19, 16, 13, 10}, 32)));
    }

    @Test
    void absoluteAndUnevenOffsetsAreRead() {
        assertSlope(write(dose(RISING_MM, 16).put(Tag.GRID_FRAME_OFFSET_VECTOR, RISING_MM)));
        assertSlope(write(dose(new double[] {10, 12, 16.5, 19}, 32)));
    }

    @ParameterizedTest
    @CsvSource({"dcmconv +tb, 32", "dcmconv +td, 32", "dcmcrle, 32", "dcmcrle, 16", "dcmcjpeg +e1 +fs 1 -ot, 16"})
    void compressedDosesAreRead(String command, int bits) throws Exception {
        assertSlope(Tools.transcode(command, write(dose(RISING_MM, bits)), temp.resolve("coded")));
    }

    @Test
    void whatIsNotAVolumeInGrayIsRefused() {
        Map.of(
                        "not a dose in Gy", dose(RISING_MM, 16).put(Tag.DOSE_UNITS, "RELATIVE"),
                        "starts neither", dose(RISING_MM, 16).put(Tag.GRID_FRAME_OFFSET_VECTOR, 5, 8, 11, 14),
                        "one direction", dose(RISING_MM, 16).put(Tag.GRID_FRAME_OFFSET_VECTOR, 0, 6, 3, 9),
                        "one plane", dose(new double[] {0}, 16),
                        "not an RTDOSE", scan.slices().get(0))
                .forEach((cause, data) -> assertThatThrownBy(() -> RtDoseReader.read(write(data)))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(cause));
    }

    @ParameterizedTest
    @EnumSource(PatientPosition.class)
    void gridsAgreeWithPymedphys(PatientPosition position) throws IOException {
        Path folder = Outside.shared("data/dicom/orientations");
        JsonNode expected = new ObjectMapper()
                .readTree(folder.resolve("expected_dicom_xyz.json").toFile())
                .get(position.name());
        DataSet header = DicomFile.of(folder.resolve("RD.DICOMORIENT.Dose_" + position + "_empty.dcm"))
                .read();
        Grid grid = RtDoseReader.grid(header);

        assertThat(header.numbers(Tag.IMAGE_ORIENTATION_PATIENT))
                .containsExactly(Scan.COSINES.get(position), within(1e-9));
        List<double[]> axesMm = List.of(
                IntStream.range(0, grid.nx())
                        .mapToDouble(i -> grid.centreMm(grid.index(i, 0, 0)).x())
                        .toArray(),
                IntStream.range(0, grid.ny())
                        .mapToDouble(j -> grid.centreMm(grid.index(0, j, 0)).y())
                        .toArray(),
                IntStream.range(0, grid.nz())
                        .mapToDouble(k -> grid.centreMm(grid.index(0, 0, k)).z())
                        .toArray());
        // The file of expected values negates each coordinate that falls along the stored array.
        double[] c = Scan.COSINES.get(position);
        double[] signs = {c[0] + c[3], c[1] + c[4], c[0] * c[4] - c[1] * c[3]};
        for (int axis = 0; axis < 3; axis++) {
            double sign = signs[axis];
            assertThat(axesMm.get(axis))
                    .containsExactly(
                            expected.get(axis)
                                    .valueStream()
                                    .mapToDouble(value -> sign * value.asDouble())
                                    .sorted()
                                    .toArray(),
                            within(1e-3));
        }
    }

    private static double slopeGy(Vec3 p) {
        return 30 + 0.2 * p.x() - 0.3 * p.y() + 0.5 * p.z();
    }

    /** The steps put the largest values in the top bit. */
    private DataSet dose(double[] framesMm, int bits) {
        return scan.dose(framesMm, bits, bits == 16 ? 1e-3 : 2e-8, RtDoseReaderTest::slopeGy);
    }

    private Path write(DataSet dose) {
        DicomWriter.write(dose, temp.resolve("dose.dcm"));
        return temp.resolve("dose.dcm");
    }

    private static void assertSlope(Path file) {
        DoseGrid dose = RtDoseReader.read(file).dose();
        Random random = new Random(1);
        for (int n = 0; n < 200; n++) {
            Vec3 pointMm = new Vec3(random.nextDouble(-47, 47), random.nextDouble(-36, 36), random.nextDouble(10, 19));
            assertThat(dose.atGy(pointMm)).isCloseTo(slopeGy(pointMm), within(1e-3));
        }
    }
}
