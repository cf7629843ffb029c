package org.beamwright.formats.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.beamwright.core.InputException;
import org.beamwright.core.Outside;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Struct;

class MatRadCaseTest {
    @TempDir
    Path folder;

    /** A cube of 4 rows, 3 columns and 2 pages, with bone at row 2, column 3, page 1: element 10. */
    private static Struct ct(String cubeName, double bone) {
        Matrix cube = Mat5.newMatrix(new int[] {4, 3, 2});
        cube.setDouble(new int[] {1, 2, 0}, bone);
        return Mat5.newStruct()
                .set(cubeName, Mat5.newCell(1, 1).set(0, cube))
                .set(
                        "resolution",
                        Mat5.newStruct()
                                .set("x", Mat5.newScalar(3))
                                .set("y", Mat5.newScalar(6))
                                .set("z", Mat5.newScalar(9)));
    }

    private Path save(Struct ct, double element) throws IOException {
        Path file = folder.resolve("case.mat");
        Files.deleteIfExists(file);
        var cst = Mat5.newCell(1, 6)
                .set(0, 1, Mat5.newString("Bone"))
                .set(0, 3, Mat5.newCell(1, 1).set(0, Mat5.newScalar(element)));
        Mat5.writeToFile(Mat5.newMatFile().addArray("ct", ct).addArray("cst", cst), file.toFile());
        return file;
    }

    private static LoadedCase read(Path file) {
        return CaseReader.read(file, CaseOptions.defaults());
    }

    @Test
    void rowsRunAlongYAndColumnsAlongX() throws IOException {
        PatientCase patient = read(save(ct("cubeHU", 1500), 10)).patient();
        Structure bone = patient.structure("Bone").orElseThrow();
        assertThat(bone.centroidMm(patient.grid()).minus(new Vec3(1.5, -6, -9)).length())
                .isLessThan(1e-9);
        assertThat(bone.voxels()).hasSize(6);
        assertThat(patient.density()[bone.voxels()[0]]).isEqualTo(1.92f);
    }

    @Test
    void anOldFileGivesItsOwnDensitiesWithAWarning() throws IOException {
        LoadedCase loaded = read(save(ct("cube", 1.5), 10));
        assertThat(loaded.patient().density()).contains(1.5f);
        assertThat(loaded.warnings()).singleElement().asString().contains("no cubeHU");
    }

    @Test
    void refusesWhatItCannotPlace() {
        assertThatThrownBy(() -> read(save(ct("cubeHU", 0), 25))).hasMessageContainingAll("cst{1,4}{1}", "index 25");
        assertThatThrownBy(() -> read(save(ct("cubeHU", Double.NaN), 1)))
                .hasMessageContaining("ct.cubeHU{1} holds NaN");
        assertThatThrownBy(() -> read(save(ct("cubeHU", 0).set("z", Mat5.newMatrix(1, 2)), 1)))
                .hasMessageContaining("even steps");
        Struct prone = ct("cubeHU", 0).set("dicomInfo", Mat5.newStruct().set("PatientPosition", Mat5.newString("HFP")));
        assertThatThrownBy(() -> read(save(prone, 1))).hasMessageContaining("only for HFS");
        assertThatThrownBy(() -> read(Files.writeString(folder.resolve("new.mat"), "MATLAB 7.3 MAT-file")))
                .hasMessageContaining("-v7");
    }

    @Test
    void refusesAFileThatIsCutShort() throws IOException {
        byte[] whole = Files.readAllBytes(save(ct("cubeHU", 1500), 10));
        for (int length = 0; length < whole.length - 16; length += 7) {
            Path cut = Files.write(folder.resolve("cut.mat"), Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> read(cut))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("cut.mat");
        }
    }

    @Test
    void readsMatRadsOwnPhantom() {
        PatientCase patient = read(Outside.shared("data/matrad/BOXPHANTOM.mat")).patient();
        Structure target = patient.structure("OuterTarget").orElseThrow();
        assertThat(target.volumeCc(patient.grid())).isCloseTo(Math.pow(6.3, 3), within(1e-6));
        assertThat(patient.density()[target.voxels()[0]]).isEqualTo(1);
    }
}
