package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.beamwright.formats.dicom.Scan.densityAt;
import static org.beamwright.formats.dicom.Scan.prism;
import static org.beamwright.formats.dicom.Scan.rectangle;
import static org.beamwright.formats.dicom.Scan.steps;
import static org.beamwright.formats.dicom.Scan.volumeCc;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.Outside;
import org.beamwright.core.Parallel;
import org.beamwright.core.clearance.Clearance;
import org.beamwright.core.clearance.ClearanceModel;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.FractionGroup;
import org.beamwright.core.delivery.Jaws;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.delivery.Segment;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.evaluation.Conformity;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.material.Material;
import org.beamwright.core.montecarlo.VoxelSimulation;
import org.beamwright.core.patient.Mask;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.planning.CourseDose;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.text.TextFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The couch, bolus and immobilisation, around a block of water. */
class AccessoriesTest {
    private static final double[] BLOCK = rectangle(-60, 60, -60, 60);

    @TempDir
    Path temp;

    private static Scan block() {
        Scan scan = new Scan();
        scan.zMm = steps(-57.5, 5, 24);
        scan.nx = 32;
        scan.ny = 32;
        scan.dxMm = 5;
        scan.dyMm = 5;
        scan.hounsfield = p -> Math.max(Math.abs(p.x()), Math.abs(p.y())) < 60 ? 0 : -1000;
        return scan;
    }

    /** Adds a couch that the CT does not show and that is wider than it: a 5 mm shell around 40 mm of filling, 38 mm of water in all. */
    private static Scan withCouch(Scan scan) {
        double[] filling = rectangle(-145, 145, 65, 105);
        return scan.roi(
                        5,
                        "Shell",
                        Stream.of(prism(rectangle(-150, 150, 60, 110), scan.zMm), prism(filling, scan.zMm))
                                .flatMap(Stream::of)
                                .toArray(DataSet[]::new))
                .roi(6, "Filling", prism(filling, scan.zMm))
                .observed(5, "SUPPORT", 1.4)
                .observed(6, "SUPPORT", 0.6);
    }

    private PatientCase read(Scan scan, String folder) {
        return DicomCaseReader.read(scan.write(temp.resolve(folder)), DicomOptions.onGrid(4))
                .patient();
    }

    @Test
    void aBeamThroughTheCouchLosesWhatThatMuchWaterTakesInBothEngines() {
        Scan plain = block().roi(1, "Body", prism(BLOCK, block().zMm));
        PatientCase bare = read(plain, "bare");
        PatientCase onCouch = read(withCouch(plain), "couch");
        Scan deeper = block();
        deeper.ny = 100;
        deeper.dyMm = 2;
        deeper.hounsfield = p -> Math.abs(p.x()) < 60 && p.y() > -60 && p.y() < 98 ? 0 : -1000;
        PatientCase inWater = read(deeper.roi(1, "Body", prism(rectangle(-60, 60, -60, 98), deeper.zMm)), "deeper");
        double measured = tissuePhantomRatio(60 + 38) / tissuePhantomRatio(60);
        Segment open = new Segment(100, new double[] {-30, -30}, new double[] {30, 30});
        Treatment fromBelow = new Treatment(
                Vec3.ZERO,
                new Mlc(new double[] {-30, 0, 30}, 0, 0, 0, 1),
                List.of(new FractionGroup(
                        1, List.of(new Field(new Beam(180, 0, 0), new Jaws(-30, 30, -30, 30), List.of(open))))));

        Map<String, Function<PatientCase, float[]>> engines = Map.of(
                "pencil beam", patient -> CourseDose.of(fromBelow, patient, BeamModel.builtIn(), Parallel.SERIAL),
                "Monte Carlo",
                        patient -> new VoxelSimulation(
                                        patient.grid(),
                                        patient.density(),
                                        BeamModel.builtIn().source(),
                                        fromBelow
                                                .exposures(fromBelow.groups().get(0), patient.position())
                                                .toList())
                                .run(1, 0, 1_500_000));
        engines.forEach((name, engine) -> {
            double bareGy = middleGy(bare, engine.apply(bare));
            double ratio = middleGy(onCouch, engine.apply(onCouch)) / bareGy;
            double ofWater = middleGy(inWater, engine.apply(inWater)) / bareGy;
            System.out.printf(
                    "%s keeps %.4f behind the couch and %.4f behind as much water; measured: %.4f%n",
                    name, ratio, ofWater, measured);
            // The measurement is of another linac than the built-in model's, and in a wider phantom.
            assertThat(ratio).as(name).isCloseTo(ofWater, withinPercentage(2)).isCloseTo(measured, withinPercentage(3));
        });
    }

    /** Returns the measured ratio of a 6 MV beam for a field of 60 mm, over the 40 mm of depth that are scored. */
    private static double tissuePhantomRatio(double depthMm) {
        List<double[]> rows = TextFile.read(Outside.shared("data/beams/synergy-6mv/tpr.dat"), 1 << 22)
                .lines()
                .filter(line -> line.matches("\\s*\\d.*"))
                .map(line -> Arrays.stream(line.strip().split("\\s+"))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
        int column = IntStream.range(1, rows.get(0).length)
                .filter(n -> rows.get(0)[n] == 60)
                .findFirst()
                .orElseThrow();
        return rows.stream()
                .skip(1)
                .filter(row -> Math.abs(row[0] - depthMm) <= 20)
                .mapToDouble(row -> row[column])
                .average()
                .orElseThrow();
    }

    private static double middleGy(PatientCase patient, float[] doseGy) {
        return IntStream.range(0, doseGy.length)
                .filter(voxel -> {
                    Vec3 p = patient.grid().centreMm(voxel);
                    return Math.abs(p.x()) < 20 && Math.abs(p.y()) < 20 && Math.abs(p.z()) < 20;
                })
                .mapToDouble(voxel -> doseGy[voxel])
                .average()
                .orElseThrow();
    }

    @Test
    void theCouchKeepsItsMassAndIsNotThePatient() {
        PatientCase patient = read(withCouch(block().roi(1, "Body", prism(BLOCK, block().zMm))), "couch");
        Grid grid = patient.grid();
        double waterMm = IntStream.range(0, grid.ny())
                .map(j -> grid.index(grid.nx() / 2, j, 5))
                .filter(patient.accessories()::get)
                .mapToDouble(voxel -> 4 * Material.electronDensity(patient.density()[voxel]))
                .sum();
        assertThat(waterMm).isCloseTo(38, within(0.6));
        assertThat(IntStream.range(0, grid.size()).filter(patient::isPatient).count() * grid.voxelCc())
                .isCloseTo(1728, within(1.0));

        float[] evenGy = new float[grid.size()];
        IntStream.range(0, evenGy.length).forEach(voxel -> evenGy[voxel] = patient.density()[voxel] > 0 ? 2 : 0);
        Conformity fit = Conformity.of(
                List.of(new Mask(patient.structures().get(0), grid)), new DoseGrid(grid, evenGy), 1, patient);
        assertThat(fit.rtog()).isCloseTo(1, within(0.01));
    }

    @Test
    void clearanceSeesThePatientAsItDidAndTheCouchAsAnObstacle() {
        Scan plain = block().roi(1, "Body", prism(BLOCK, block().zMm));
        PatientCase bare = read(plain, "bare");
        PatientCase onCouch = read(withCouch(plain), "couch");
        BiFunction<PatientCase, ClearanceModel, List<Optional<String>>> objections = (patient, model) -> {
            Clearance clearance =
                    new Clearance(model, patient, new int[] {patient.grid().voxelAt(new Vec3(1, 1, 1))}, Vec3.ZERO);
            return IntStream.range(0, 72)
                    .mapToObj(n -> clearance.objection(new Beam(n % 12 * 30, Math.floorDiv(n, 12) * 15, 0)))
                    .toList();
        };
        assertThat(objections.apply(onCouch, ClearanceModel.defaults()))
                .isEqualTo(objections.apply(bare, ClearanceModel.defaults()));
        ClearanceModel tight = new ClearanceModel(140, 150, 0, 0, 10, 10, 0, 90, 100);
        assertThat(objections.apply(bare, tight).get(3)).isEmpty();
        assertThat(objections.apply(onCouch, tight).get(3).orElseThrow()).contains("outlined couch");
    }

    @Test
    void anImagedBolusKeepsTheCtsDensityAndStaysOutOfTheDerivedBody() {
        Scan scan = block();
        scan.hounsfield = p -> Math.abs(p.x()) < 60 && p.y() < 60 && p.y() > -70 ? 0 : -1000;
        scan.roi(2, "Bolus 10mm", prism(rectangle(-60, 60, -70, -60), scan.zMm))
                .roi(3, "Virtual", prism(rectangle(60, 70, -20, 20), scan.zMm))
                .observed(3, "BOLUS", Double.NaN);
        DicomCase read = DicomCaseReader.read(scan.write(temp), DicomOptions.onGrid(5));
        assertThat(volumeCc(read, "Body")).isCloseTo(1728, withinPercentage(1));
        assertThat(densityAt(read, 0, -67, 0)).isCloseTo(1, within(1e-4));
        assertThat(read.patient().isPatient(read.patient().grid().voxelAt(new Vec3(0, -67, 0))))
                .isFalse();
        assertThat(read.warnings()).anyMatch(line -> line.contains("mostly air in \"Virtual\""));
    }

    @Test
    void aCouchDrawnIntoThePatientLeavesTheirTissueAlone() {
        Scan scan = block().roi(1, "Body", prism(BLOCK, block().zMm))
                .roi(2, "Top", prism(rectangle(-70, 70, 50, 75), block().zMm))
                .observed(2, "SUPPORT", 0.1);
        DicomCase read = DicomCaseReader.read(scan.write(temp), DicomOptions.onGrid(5));
        assertThat(densityAt(read, 0, 57, 0)).isCloseTo(1, within(1e-4));
        assertThat(densityAt(read, 0, 63, 0)).isCloseTo(0.1, within(0.005));
    }
}
