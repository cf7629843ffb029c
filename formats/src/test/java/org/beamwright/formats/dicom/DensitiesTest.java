package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.beamwright.formats.dicom.Scan.densityAt;
import static org.beamwright.formats.dicom.Scan.prism;
import static org.beamwright.formats.dicom.Scan.rectangle;
import static org.beamwright.formats.dicom.Scan.volumeCc;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.material.Material;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the beam passes through: holes, metal, overrides and the CT numbers themselves. */
class DensitiesTest {
    private static final double[] LUNG = rectangle(-24, -6, -15, 15);
    private static final double[] BONE = rectangle(10, 24, -20, -5);

    @TempDir
    Path temp;

    private final Scan scan = new Scan();

    @Test
    void aLungThatIsAHoleOrAKeyholeInTheBodyKeepsItsDensity() {
        scan.hounsfield = p -> p.x() > -24 && p.x() < -6 && Math.abs(p.y()) < 15 ? -700 : Scan.anatomy(p);
        double[] keyhole = {
            -32, -25, 40, -25, 40, 25, -32, 25, -32, 0, -24, 0, -24, 15, -6, 15, -6, -15, -24, -15, -24, 0, -32, 0
        };
        scan.roi(
                1,
                "Body",
                Stream.of(
                                prism(rectangle(-32, 40, -25, 25), -6, -3, 0),
                                prism(LUNG, -6, -3, 0),
                                prism(keyhole, 3, 6, 9))
                        .flatMap(Stream::of)
                        .toArray(DataSet[]::new));
        DicomCase read = Scan.read(scan.write(temp));
        assertThat(densityAt(read, -15, 6, -3)).isCloseTo(0.31, within(1e-4));
        assertThat(densityAt(read, -15, 6, 6)).isCloseTo(0.31, within(1e-4));
        assertThat(volumeCc(read, "Body")).isCloseTo((72 * 50 - 18 * 30) * 0.018, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(ints = {3071, 12_000})
    void metalIsReportedWithItsVolumeAndCanBeGivenADensity(int hounsfield) {
        scan.hounsfield = p -> Scan.anatomy(p) == 1500 ? hounsfield : Scan.anatomy(p);
        scan.withUsualRois().roi(3, "Hip", prism(BONE, 3, 6, 9)).write(temp);
        assertThat(Scan.read(temp).warnings())
                .singleElement()
                .asString()
                .contains("1.9 cc", "--metal-density", "--override");

        DicomCase byNumber = DicomCaseReader.read(
                temp, new DicomOptions(3, DensityTable.builtIn().withMetal(4.5), "", "", ""));
        DicomCase byRoi = read(Map.of("hip", OptionalDouble.of(4.5)));
        for (DicomCase read : List.of(byNumber, byRoi)) {
            assertThat(grams(read)).isCloseTo(72 * 50 * 0.018 + 3.5 * 14 * 15 * 0.009, within(0.01));
            assertThat(read.warnings()).singleElement().asString().startsWith("Applied 4.5");
        }
    }

    @Test
    void theSmallerOfTwoOverridesWinsAndUnknownNamesAreRefused() {
        scan.withUsualRois()
                .roi(3, "Hip", prism(BONE, 3, 6, 9))
                .roi(4, "Hip", prism(LUNG, 0))
                .write(temp);
        DicomCase read = read(Map.of("External", OptionalDouble.of(0.5), "Hip#1", OptionalDouble.empty()));
        assertThat(densityAt(read, 0, 0, 0)).isCloseTo(0.5, within(1e-5));
        assertThat(densityAt(read, 17, -12, 6)).isCloseTo(1.92, within(1e-5));
        assertThatThrownBy(() -> read(Map.of("Hip", OptionalDouble.of(1)))).hasMessageContaining("Hip#1");
        assertThatThrownBy(() -> read(Map.of("Bodi", OptionalDouble.of(1))))
                .hasMessageContaining("did you mean \"Body\"");
    }

    @Test
    void aStatedDensityIsAppliedUnlessEveryRoiStatesOne() {
        scan.withUsualRois()
                .roi(3, "Artefact", prism(LUNG, scan.zMm))
                .observed(3, "AVOIDANCE", 0.6)
                .write(temp);
        DicomCase meant = Scan.read(temp);
        assertThat(Material.electronDensity(densityAt(meant, -15, 0, 0))).isCloseTo(0.6, within(1e-4));
        assertThat(meant.warnings()).singleElement().asString().contains("Applied", "Artefact", "structure set");
        assertThat(densityAt(read(Map.of("Artefact", OptionalDouble.empty())), -15, 0, 0))
                .isCloseTo(1, within(1e-5));

        scan.observed(1, "EXTERNAL", 1).observed(2, "PTV", 1).write(temp);
        DicomCase blanket = Scan.read(temp);
        assertThat(densityAt(blanket, -15, 0, 0)).isCloseTo(1, within(1e-5));
        assertThat(blanket.warnings())
                .singleElement()
                .asString()
                .contains("Skipped the densities", "Artefact", "--override");
    }

    @Test
    void numbersThatAreNotHounsfieldUnitsAreRefused() {
        Random noise = new Random(1);
        List<ToDoubleFunction<Vec3>> wrong = List.of(
                p -> Scan.anatomy(p) + 1024,
                p -> Scan.anatomy(p) + 1000 + 20 * noise.nextGaussian(),
                p -> Scan.anatomy(p) - 1024,
                p -> Math.min(255, Math.max(0, Scan.anatomy(p) + 128)),
                p -> Scan.anatomy(p) < 0 ? 10 * noise.nextDouble() : 100 + 300 * noise.nextDouble(),
                p -> Scan.anatomy(p) + (p.z() == 0 ? 1024 : 0));
        for (int n = 0; n < wrong.size(); n++) {
            Scan odd = new Scan().withUsualRois();
            odd.hounsfield = wrong.get(n);
            Path folder = odd.write(temp.resolve("case" + n));
            assertThatThrownBy(() -> Scan.read(folder), "case %d", n)
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("Hounsfield units");
        }
        scan.hounsfield = wrong.get(0);
        assertThatThrownBy(() -> Scan.read(scan.write(temp.resolve("no body"))))
                .hasMessageContaining("not Hounsfield units");
    }

    @Test
    void aWaterPhantomThatFillsTheImageIsRead() {
        scan.hounsfield = p -> Math.abs(p.y()) < 10 ? 1000 : 0;
        assertThat(densityAt(Scan.read(scan.withUsualRois().write(temp)), 0, 18, 0))
                .isCloseTo(1, within(1e-5));
    }

    @Test
    void anotherRescaleTypeIsRefused() {
        Scan.write(
                temp,
                scan.slices().stream()
                        .map(slice -> slice.put(Tag.RESCALE_TYPE, "Z_EFF"))
                        .toList(),
                List.of());
        assertThatThrownBy(() -> Scan.read(temp)).hasMessageContainingAll("not Hounsfield units", "Z_EFF");
    }

    private DicomCase read(Map<String, OptionalDouble> overrides) {
        return DicomCaseReader.read(temp, new DicomOptions(3, DensityTable.builtIn(), "", "", "", overrides));
    }

    static double grams(DicomCase read) {
        float[] density = read.patient().density();
        return IntStream.range(0, density.length).mapToDouble(n -> density[n]).sum()
                * read.patient().grid().voxelCc();
    }
}
