package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.beamwright.core.Outside;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BodyTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @CsvSource({"HFS, 0, false", "HFS, 0, true", "HFS, 10, false", "HFP, 0, false", "FFDL, 0, false", "HFDR, 0, true"})
    void theDerivedBodyHasItsLungAndArmButNoCouch(PatientPosition position, double gapMm, boolean hollow) {
        Vec3 up = position.fromTableTop(new Vec3(0, 0, 1));
        Vec3 across = position.fromTableTop(new Vec3(1, 0, 0));
        Scan scan = new Scan();
        scan.position = position;
        scan.nx = 160;
        scan.ny = 128;
        scan.hounsfield = p -> {
            double x = p.dot(across);
            double height = p.dot(up);
            double depth = -60 - gapMm - height;
            if (Math.abs(x) < 140 && depth > 0 && depth < 30) {
                return hollow && Math.abs(x) < 136 && depth > 4 && depth < 26 ? -950 : 100;
            }
            // The lung comes within 6 mm of the skin.
            boolean lung = Math.hypot(x, height - 24) < 30;
            return lung ? -880 : Math.hypot(x / 90, height / 60) < 1 || Math.hypot(x - 125, height) < 20 ? 0 : -1000;
        };
        DicomCase read = Scan.read(scan.write(temp));

        assertThat(read.warnings()).anyMatch(line -> line.contains("derived from the CT"));
        assertThat(Scan.volumeCc(read, "Body"))
                .isCloseTo(Math.PI * (90 * 60 + 20 * 20) * 18 / 1000, withinPercentage(2));
        Vec3 lung = up.times(24);
        Vec3 couch = up.times(-62 - gapMm).plus(across.times(70));
        assertThat(Scan.densityAt(read, lung.x(), lung.y(), 0))
                .isCloseTo(DensityTable.builtIn().density(-880), within(1e-4));
        assertThat(Scan.densityAt(read, couch.x(), couch.y(), 0)).isZero();
    }

    @Test
    void aSlabPhantomWithALungLayerIsNotTakenForACouch() {
        Scan scan = new Scan();
        scan.nx = 160;
        scan.ny = 80;
        scan.hounsfield = p -> Math.abs(p.x()) > 150 || Math.abs(p.y()) > 75 ? -1000 : Math.abs(p.y()) < 25 ? -700 : 0;
        DicomCase read = Scan.read(scan.write(temp));

        assertThat(Scan.densityAt(read, 0, 50, 0)).isCloseTo(1, within(1e-4));
        assertThat(Scan.densityAt(read, 0, -50, 0)).isCloseTo(1, within(1e-4));
        assertThat(Scan.densityAt(read, 0, 0, 0))
                .isCloseTo(DensityTable.builtIn().density(-700), within(1e-4));
    }

    @Test
    void tissueOutsideTheDrawnBodyIsAirAndIsReported() {
        Scan scan = new Scan();
        scan.roi(1, "Half", Scan.prism(Scan.rectangle(-32, 0, -25, 25), scan.zMm))
                .roi(2, "PTV", Scan.prism(Scan.rectangle(10, 30, 0, 9), 0))
                .write(temp);
        DicomCase read = DicomCaseReader.read(temp, new DicomOptions(3, DensityTable.builtIn(), "", "", "half"));

        assertThat(Scan.densityAt(read, -10, 0, 0)).isCloseTo(1, within(1e-5));
        assertThat(Scan.densityAt(read, 20, 5, 0)).isZero();
        assertThat(String.join("\n", read.warnings()))
                .contains("lies outside \"Half\"", "100 % of \"PTV\" lies outside the body");
    }

    @Test
    void aBodyThatTheFieldOfViewCutsIsReported() {
        Scan scan = new Scan().withUsualRois();
        scan.nx = 36;

        assertThat(Scan.read(scan.write(temp)).warnings())
                .singleElement()
                .asString()
                .contains("field of view");
    }

    @Test
    void onARealPatientTheDerivedBodyAgreesWithTheDrawnOne() throws IOException {
        Path folder = Outside.shared("data/dicom/lung-xio");
        for (Path file : Tools.files(folder)) {
            if (!file.endsWith("RTSTRUCT.dcm")) {
                Files.copy(file, temp.resolve(file.getFileName()));
            }
        }
        PatientCase drawn = Scan.read(folder).patient();
        Structure derived = Scan.read(temp).outlines().get(0).on(drawn.grid());
        Structure body = drawn.structure("Patient").orElseThrow();

        double common = 0;
        for (int n = 0; n < derived.voxels().length; n++) {
            int m = Arrays.binarySearch(body.voxels(), derived.voxels()[n]);
            common += m < 0
                    ? 0
                    : Math.min(derived.occupancy()[n], body.occupancy()[m])
                            * drawn.grid().voxelCc();
        }
        double dice = 2 * common / (body.volumeCc(drawn.grid()) + derived.volumeCc(drawn.grid()));
        System.out.printf("Dice of the derived and the drawn body: %.4f%n", dice);
        assertThat(dice).isGreaterThan(0.98);
    }
}
