package org.beamwright.core.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.Outside;
import org.beamwright.core.Parallel;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.BeamModelText;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.material.Material;
import org.beamwright.core.montecarlo.DoseTo;
import org.beamwright.core.montecarlo.Estimate;
import org.beamwright.core.montecarlo.Exposure;
import org.beamwright.core.montecarlo.Simulation;
import org.beamwright.core.montecarlo.Tank;
import org.beamwright.core.montecarlo.VoxelSimulation;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MonteCarloEngineTest {
    private static final Grid GRID = new Grid(18, 18, 11, new Vec3(-42.5, -42.5, -25), new Vec3(5, 5, 5));

    private static Protocol targeting(String name) {
        return new Protocol(
                "test",
                1,
                List.of(new StructureGoals(name, List.of(), Role.TARGET, false, 1, 2, List.of(), List.of())),
                0,
                Optional.empty());
    }

    private static DoseEstimate simulate(
            PatientCase patient,
            BeamModel model,
            DoseTo doseTo,
            List<Exposure> exposures,
            double noise,
            long seed,
            int threads) {
        try (LocalWorkers workers = new LocalWorkers(threads)) {
            return new MonteCarloEngine(
                            patient,
                            targeting("all"),
                            model,
                            doseTo,
                            MonteCarloEngine.Purpose.VERIFYING,
                            seed,
                            workers,
                            Progress.SILENT)
                    .to(noise)
                    .dose(exposures.stream());
        }
    }

    /** A cylinder of muscle with rods of air, lung, fat and bone. */
    private static PatientCase neck() {
        float[] density = new float[GRID.size()];
        float[] rods = {0.002f, 0.3f, 0.94f, 1.7f};
        for (int voxel = 0; voxel < density.length; voxel++) {
            Vec3 at = GRID.centreMm(voxel);
            boolean inRod = Math.hypot(Math.abs(at.x()) - 16, Math.abs(at.y()) - 16) < 12;
            density[voxel] = Math.hypot(at.x(), at.y()) > 44
                    ? 0
                    : inRod ? rods[(at.x() > 0 ? 1 : 0) + (at.y() > 0 ? 2 : 0)] : 1.05f;
        }
        return new PatientCase(
                GRID,
                density,
                PatientPosition.HFS,
                List.of(Structure.ofMask(
                        "all",
                        IntStream.range(0, density.length)
                                .filter(voxel -> density[voxel] > 0
                                        && Math.abs(GRID.centreMm(voxel).z()) < 12)
                                .toArray())));
    }

    /** Uneven fields from oblique directions, so that a mirrored or turned axis would show. */
    private static List<Exposure> fields() {
        FluenceMap map =
                new FluenceMap(new double[] {-45, 3, 45}, new double[] {-20, 4, 20}, new float[] {100, 60, 80, 120});
        return Stream.of(new Beam(20, 0, 0), new Beam(140, 15, 10), new Beam(265, 0, 0))
                .map(beam -> new Exposure(BeamFrame.of(beam, PatientPosition.HFS, Vec3.ZERO), map))
                .toList();
    }

    private static double sum(float[] doseGy, int[] voxels) {
        return Arrays.stream(voxels).mapToDouble(voxel -> doseGy[voxel]).sum();
    }

    @Test
    void everyTissueGetsWhatPlainHistoriesGiveIt() {
        PatientCase neck = neck();
        Estimate plain = new Estimate();
        Simulation simulation =
                new VoxelSimulation(GRID, neck.density(), BeamModel.builtIn().source(), fields());
        Parallel.allCores().map(8, batch -> simulation.run(1, batch, 1_500_000)).forEach(plain::add);

        DoseEstimate dose = simulate(neck, BeamModel.builtIn(), DoseTo.WATER, fields(), 0.004, 1, 2);

        int[] all = neck.structures().get(0).voxels();
        // In air, scattered photons give their full kerma, which is a little more than their electrons leave in plain
        // histories.
        Map.of(1.05f, 0.4, 0.94f, 1.0, 1.7f, 1.0, 0.3f, 1.5, 0.002f, 4.0).forEach((density, percent) -> {
            int[] voxels = Arrays.stream(all)
                    .filter(voxel -> neck.density()[voxel] == density)
                    .toArray();
            assertThat(sum(dose.doseGy(), voxels))
                    .as("%s g/cm3", density)
                    .isCloseTo(Arrays.stream(voxels).mapToDouble(plain::mean).sum(), withinPercentage(percent));
        });
        double squares = Arrays.stream(all)
                .mapToDouble(voxel -> Math.pow(dose.doseGy()[voxel] - plain.mean(voxel), 2))
                .sum();
        double noise = Arrays.stream(all)
                .mapToDouble(voxel -> Math.pow(dose.errorGy(voxel), 2) + Math.pow(plain.standardError(voxel), 2))
                .sum();
        assertThat(Math.sqrt(squares / noise))
                .as("voxels differ by their noise")
                .isBetween(0.9, 1.2);
    }

    @Test
    void theStatedErrorIsTheScatterBetweenSeedsAndThreadsChangeNothing() {
        PatientCase neck = neck();
        DoseEstimate one = simulate(neck, BeamModel.builtIn(), DoseTo.WATER, fields(), 0.01, 1, 1);
        DoseEstimate other = simulate(neck, BeamModel.builtIn(), DoseTo.WATER, fields(), 0.01, 2, 2);

        int[] all = neck.structures().get(0).voxels();
        double squares = Arrays.stream(all)
                .mapToDouble(voxel -> Math.pow(one.doseGy()[voxel] - other.doseGy()[voxel], 2))
                .sum();
        double stated = Arrays.stream(all)
                .mapToDouble(voxel -> Math.pow(one.errorGy(voxel), 2) + Math.pow(other.errorGy(voxel), 2))
                .sum();
        assertThat(Math.sqrt(squares / stated)).isBetween(0.8, 1.25);
        assertThat(simulate(neck, BeamModel.builtIn(), DoseTo.WATER, fields(), 0.01, 1, 3)
                        .doseGy())
                .isEqualTo(one.doseGy());
    }

    /** The reference is ompMC's dose to the medium. Its detector, a fifth of the field wide, is one column of voxels here.
     */
    @ParameterizedTest
    @CsvSource({"lung, 20", "lung, 50", "bone, 20", "air, 20", "air, 100"})
    void theDoseToMediumInSlabsIsAnIndependentCodes(String slab, int fieldMm) throws IOException {
        List<String[]> rows = Files.readAllLines(Outside.shared("data/slabs/" + slab + ".csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        Map<String, Float> densities =
                Map.of("water", 1f, "lung", 0.26f, "bone", 1.85f, "air", (float) Material.AIR_DENSITY);
        double sideMm = fieldMm / 5.0;
        int half = fieldMm == 20 ? 15 : 8;
        Grid grid = new Grid(
                2 * half + 1,
                2 * half + 1,
                70,
                new Vec3(-half * sideMm, -half * sideMm, 2),
                new Vec3(sideMm, sideMm, 4));
        float[] density = new float[grid.size()];
        for (int voxel = 0; voxel < density.length; voxel++) {
            density[voxel] = densities.get(rows.get(Math.min(rows.size() - 1, grid.k(voxel)))[2]);
        }
        int[] axis = IntStream.range(0, rows.size())
                .map(k -> grid.index(half, half, k))
                .toArray();
        PatientCase tank = new PatientCase(grid, density, PatientPosition.HFS, List.of(Structure.ofMask("all", axis)));
        BeamModel bare = BeamModelText.parse(Files.readString(Outside.shared("data/slabs/bare-source.json")));
        Exposure field = new Exposure(
                new Tank(fieldMm, 1000, List.of(), List.of()).frame(), FluenceMap.openSquare(fieldMm, 100));

        DoseEstimate dose = simulate(tank, bare, DoseTo.MEDIUM, List.of(field), 0.003, 1, 2);

        int column = 3 + List.of(20, 50, 100).indexOf(fieldMm);
        for (String material : List.of("water", slab)) {
            int[] layers = IntStream.range(0, rows.size())
                    .filter(k -> rows.get(k)[2].equals(material))
                    .toArray();
            int[] voxels = Arrays.stream(layers).map(k -> axis[k]).toArray();
            double referenceGy = Arrays.stream(layers)
                    .mapToDouble(k -> Double.parseDouble(rows.get(k)[column]))
                    .sum();
            double noiseGy = voxels.length
                    * new DvhNoise(dose, Structure.ofMask(material, voxels), grid).uncertainty(Dvh::meanGy);
            double allowedGy = (material.equals("air") ? 0.05 : 0.02) * referenceGy;
            assertThat(sum(dose.doseGy(), voxels)).as(material).isCloseTo(referenceGy, within(allowedGy + noiseGy));
        }
    }

    @Test
    void beamsThatMissTheTargetsAreRefused() {
        Exposure closed = new Exposure(fields().get(0).frame(), FluenceMap.openSquare(50, 0));

        assertThatThrownBy(() -> simulate(neck(), BeamModel.builtIn(), DoseTo.WATER, List.of(closed), 0.01, 1, 1))
                .hasMessageContaining("no target any dose");
    }
}
