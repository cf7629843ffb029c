package org.beamwright.formats.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.FractionGroup;
import org.beamwright.core.delivery.Jaws;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.delivery.Segment;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Outline;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.planning.Plan;
import org.beamwright.core.protocol.Matching;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.protocol.StructureMatcher;
import org.beamwright.formats.openkbp.OpenKbpDose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OpenKbpCaseTest {
    /** Voxel (i, j, k) = (10, 20, 30), and the next two towards the feet. */
    private static final int FIRST = 16384 * 10 + 128 * 20 + 30;

    @TempDir
    Path folder;

    @BeforeEach
    void writeCase() throws IOException {
        write("voxel_dimensions.csv", "4.0\n3.0\n2.5\n");
        write("ct.csv", rows("1000.0", "1025.0", "9000.0"));
        write("possible_dose_mask.csv", rows("", "", ""));
        write("PTV70.csv", rows(""));
    }

    private static String rows(String... values) {
        return IntStream.range(0, values.length)
                .mapToObj(n -> FIRST + n + "," + values[n] + "\n")
                .collect(Collectors.joining("", ",data\n", ""));
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private LoadedCase read() {
        return CaseReader.read(folder, CaseOptions.defaults());
    }

    private static List<Float> densities(PatientCase patient) {
        return IntStream.range(0, 3)
                .mapToObj(n -> patient.density()[patient.grid().voxelAt(new Vec3(60, 40, -75 - 2.5 * n))])
                .toList();
    }

    @Test
    void putsVoxelsInPatientCoordinates() {
        PatientCase patient = read().patient();
        assertThat(patient.structure("PTV70").orElseThrow().centroidMm(patient.grid()))
                .isEqualTo(new Vec3(60, 40, -75));
        assertThat(patient.structure("Body").orElseThrow().volumeCc(patient.grid()))
                .isCloseTo(0.09, within(1e-12));
        assertThat(densities(patient)).containsExactly(1f, 1.025f, 2.877f);
    }

    @Test
    void readsFilesAsASpreadsheetSavesThem() throws IOException {
        List<Float> expected = densities(read().patient());
        Files.delete(folder.resolve("ct.csv"));
        String semicolons = rows("1000.0", "1025.0", "9000.0").replace(',', ';').replace('.', ',');
        Files.writeString(
                folder.resolve("CT.CSV"), ("Patient 1\n" + semicolons).replace("\n", "\r\n"), StandardCharsets.UTF_16);
        write("voxel_dimensions.csv", "\uFEFF4,0\r\n3,0\r\n2,5\r\n");
        write("notes.csv", "nothing to see");
        assertThat(densities(read().patient())).isEqualTo(expected);
        assertThat(read().warnings())
                .filteredOn(line -> !line.contains("saturated"))
                .singleElement()
                .asString()
                .contains("notes.csv");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "PTV70.csv|,data/2097152,|line 2: index 2097152 is off",
                "PTV70.csv|,data/5,/5,|comes twice",
                "PTV70.csv|,data/x5,/6,|line 2",
                "PTV70.csv|,data/5,70.0|mask's value",
                "PTV70.csv|,data/#DIV!,/6,|where an index",
                "PTV70.csv|<html>|neither the header",
                "ct.csv|,data/5,/6,1|is empty",
                "ct.csv|,data/5,1000,5|more cells",
                "ct.csv|,data/166430,30|HU + 1000",
                "possible_dose_mask.csv|,data|no voxel",
                "voxel_dimensions.csv|0.4/0.4/0.25|in mm",
                "voxel_dimensions.csv|4/4|three lines"
            })
    void refusesADamagedFileByName(String name, String text, String cause) throws IOException {
        write(name, text.replace('/', '\n'));
        assertThatThrownBy(this::read).isInstanceOf(InputException.class).hasMessageContainingAll(name, cause);
    }

    @Test
    void namesAMissingFile() throws IOException {
        Files.delete(folder.resolve("ct.csv"));
        assertThatThrownBy(this::read).isInstanceOf(InputException.class).hasMessageContaining("no ct.csv");
    }

    @Test
    void aDoseIsWrittenAtTheIndicesThatItWasReadFrom() throws IOException {
        LoadedCase loaded = read();
        Path centigray = write("dose.csv", rows("7000", "6512.5", "1").replace("data", "data (cGy)"));
        DoseGrid dose = DoseReader.read(centigray, loaded, warning -> {});
        Grid grid = loaded.patient().grid();
        float[] croppedGy = new float[grid.size()];
        IntStream.range(0, grid.size()).forEach(voxel -> croppedGy[voxel] = (float) dose.atGy(grid.centreMm(voxel)));
        OpenKbpDose.write(new DoseGrid(grid, croppedGy), dose.grid(), folder.resolve("out.txt"));
        assertThat(folder.resolve("out.txt")).hasContent(rows("70.0", "65.125", "0.01"));
        Path unmarked = write("dose.csv", rows("7000"));
        assertThatThrownBy(() -> DoseReader.read(unmarked, loaded, warning -> {}))
                .hasMessageContaining("cGy");
    }

    @Test
    void anExportHoldsOneDoseInBothFormsAndEveryStructure() throws IOException {
        LoadedCase loaded = read();
        StructureGoals target = new StructureGoals(
                "PTV", List.of(), Role.TARGET, false, 70, StructureGoals.COVERAGE, List.of(), List.of());
        Matching matching = StructureMatcher.match(
                loaded.patient(), new Protocol("p", 35, List.of(target), 0, Optional.empty()), Map.of("PTV70", "PTV"));
        float[] doseGy = new float[loaded.patient().grid().size()];
        doseGy[matching.patient().structures().get(0).voxels()[0]] = 70;
        Path out = Files.createDirectory(folder.resolve("out"));
        CaseExport.write(loaded, matching, planOf(doseGy), out);
        assertThat(out.resolve("dose.csv")).hasContent(rows("70.0"));
        DoseGrid dose = DoseReader.read(out.resolve("dicom/RTDOSE.dcm"), loaded, warning -> {});
        assertThat(dose.atGy(new Vec3(60, 40, -75))).isCloseTo(70, within(0.01));
        assertThat(CaseReader.read(out.resolve("dicom"), CaseOptions.defaults()).outlines())
                .extracting(Outline::name)
                .containsExactly("PTV", "Body");
    }

    private static Plan planOf(float[] doseGy) {
        Mlc mlc = Mlc.standard();
        Segment shut = new Segment(100, new double[mlc.leafPairs()], new double[mlc.leafPairs()]);
        Field field = new Field(new Beam(0, 0, 0), new Jaws(-10, 10, -10, 10), List.of(shut));
        Treatment treatment = new Treatment(Vec3.ZERO, mlc, List.of(new FractionGroup(35, List.of(field))));
        List<Plan.Phase> phases = List.of(new Plan.Phase(List.of("PTV"), 70, List.of(), doseGy));
        return new Plan(
                List.of(field.beam()),
                treatment,
                phases,
                doseGy,
                doseGy,
                new Plan.Certificate("solved", 0, 0, 0, 0, 0),
                List.of(),
                List.of());
    }

    private LoadedCase readWithTable(String text) throws IOException {
        Path table = write("table.txt", text.replace('|', '\n'));
        return CaseReader.read(
                folder,
                new CaseOptions(
                        OptionalDouble.empty(),
                        Optional.of(table),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "HU,density|-1000,0|0,1|100,1.5",
                "-1000 0|0 1|100 1.5",
                "Scanner 2|Density (g/cm³);CT number|1,5;100|1;0|0;-1000",
                "Insert,HU,Density (kg/m3)|air,-1000,0|water,0,1000|bone,100,1500"
            })
    void aDensityTableReplacesTheBuiltInOne(String text) throws IOException {
        assertThat(densities(readWithTable(text).patient())).containsExactly(1f, 1.125f, 1.5f);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ':',
            value = {
                "0,0|1000,1|2000,1.6:no offset",
                "-1000,0|0,1000:g/cm3",
                "-1000,0|0,1|0,1.1:repeats",
                "0,1:two rows",
                "3O00,2.8|0,1|-1000,0:neither a header",
                "-1000,0|0,1|100,0.9:lower density",
                "HU,electron density|-1000,0|0,1:mass density",
                "-1000,0,0|0,1,1:more than two"
            })
    void refusesATableThatNoScannerHas(String text, String cause) {
        assertThatThrownBy(() -> readWithTable(text))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("table.txt", cause);
    }
}
