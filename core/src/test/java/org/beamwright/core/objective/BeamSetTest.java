package org.beamwright.core.objective;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.TinyCase;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.dose.PencilBeam;
import org.beamwright.core.dose.Truncation;
import org.beamwright.core.fluence.Solution;
import org.beamwright.core.fluence.SolverSettings;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.protocol.Penalty;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.SpatialCoefficients;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.sampling.VoxelSample;
import org.beamwright.core.task.Workspace;
import org.junit.jupiter.api.Test;

/** Holds the problems against the formulas of Aleman 2007, evaluated voxel by voxel from the dose. */
class BeamSetTest {
    private static final List<Beam> BEAMS = List.of(Beam.coplanar(0), Beam.coplanar(110), new Beam(250, 15, 30));
    private static final Resolution FULL = new Resolution(10, 0);

    private final Workspace workspace = new Workspace(Parallel.SERIAL, 1L << 30);
    private final PatientCase patient = TinyCase.patient();
    private final int[] boost = voxels("PTV70");
    private final int[] elective = without(voxels("PTV56"), boost);
    private final int[] cord = voxels("SpinalCord");
    private final int[] tissue = without(without(without(voxels("Body"), boost), elective), cord);

    @Test
    void eachPenaltyIsAveragedOverTheVoxelsThatItsStructureOwns() {
        PlanningCase planningCase = planningCase(TinyCase.protocol());
        BeamSet beamSet = BeamSet.of(planningCase, FULL, BEAMS, workspace);
        double[] x = fluence(beamSet, 1);
        double[] z = dose(planningCase, beamSet.fluence(x).get(0));
        double expected = sum(boost, v -> boostCost(z[v])) / boost.length
                + sum(elective, v -> electiveCost(z[v])) / elective.length
                + sum(cord, v -> over(z[v], 25, 10)) / cord.length
                + sum(tissue, v -> over(z[v], 35, 4)) / tissue.length;
        assertThat(value(beamSet, x)).isCloseTo(expected, withinPercentage(1e-3));
    }

    @Test
    void phasesCostWhatChapterFourSays() {
        PlanningCase planningCase = planningCase(TinyCase.protocol());
        BeamSet beamSet =
                BeamSet.of(planningCase, FULL, BEAMS, Phases.byPrescription(planningCase.protocol()), workspace);
        double[] x = fluence(beamSet, 2);
        double[] first = dose(planningCase, beamSet.fluence(x).get(0));
        double[] second = dose(planningCase, beamSet.fluence(x).get(1));
        double tissueCost = sum(tissue, v -> over(first[v] + second[v], 35, 4));
        double phaseOne = (sum(boost, v -> electiveCost(first[v])) + sum(elective, v -> electiveCost(first[v])))
                        / (boost.length + elective.length)
                + tissueCost / tissue.length;
        double phaseTwo = sum(boost, v -> boostCost(56 + second[v])) / boost.length
                + (tissueCost + sum(elective, v -> over(56 + second[v], 35, 4))) / (tissue.length + elective.length);
        double organs = sum(cord, v -> over(first[v] + second[v], 25, 10)) / cord.length;
        assertThat(value(beamSet, x)).isCloseTo(phaseOne + phaseTwo + organs, withinPercentage(1e-3));
    }

    @Test
    void aMeanPenaltyActsOnTheWholeStructuresMean() {
        Protocol protocol = TinyCase.protocol();
        List<StructureGoals> structures = new ArrayList<>(protocol.structures());
        structures.set(1, structures.get(1).withPenalties(List.of(new Penalty(Penalty.Kind.MEAN_OVER, 5, 3, 1.5))));
        PlanningCase planningCase = planningCase(protocol.withStructures(structures.subList(0, 2)));
        BeamSet beamSet = BeamSet.of(planningCase, FULL, BEAMS, workspace);
        double[] x = fluence(beamSet, 1);
        double[] z = dose(planningCase, beamSet.fluence(x).get(0));
        double meanGy = sum(voxels("PTV56"), v -> z[v]) / voxels("PTV56").length;
        assertThat(value(beamSet, x))
                .isCloseTo(
                        sum(boost, v -> boostCost(z[v])) / boost.length + 3 * Math.pow(meanGy - 5, 1.5),
                        withinPercentage(1e-3));
    }

    @Test
    void smoothnessIsTheMeanSquaredStepBetweenNeighbours() {
        Protocol plain = TinyCase.protocol();
        BeamSet rough = BeamSet.of(planningCase(plain), FULL, BEAMS.subList(0, 1), workspace);
        BeamSet smooth = BeamSet.of(
                planningCase(new Protocol("s", 35, plain.structures(), 7, Optional.empty())),
                FULL,
                BEAMS.subList(0, 1),
                workspace);
        double[] x = fluence(rough, 1);
        BeamletGrid grid = rough.beamlets().get(0);
        List<Double> squares = new ArrayList<>();
        for (int a = 0; a < x.length; a++) {
            for (int b = 0; b < a; b++) {
                int across = Math.abs(grid.cells()[a] % grid.columns() - grid.cells()[b] % grid.columns());
                if (across + Math.abs(grid.cells()[a] / grid.columns() - grid.cells()[b] / grid.columns()) == 1) {
                    squares.add(Math.pow((x[a] - x[b]) / 100, 2));
                }
            }
        }
        assertThat(smooth.problem().objective(x) - rough.problem().objective(x))
                .isCloseTo(7 * squares.stream().mapToDouble(s -> s).average().orElseThrow(), withinPercentage(1e-3));
    }

    @Test
    void spatialCoefficientsScaleTargetsByTheirDistanceFromTheTumour() {
        SpatialCoefficients spatial = new SpatialCoefficients(List.of("PTV70"), 1.07, -0.32, 0.77, 0.025, false);
        PlanningCase planningCase =
                planningCase(new Protocol("s", 35, TinyCase.protocol().structures(), 0, Optional.of(spatial)));
        BeamSet beamSet = BeamSet.of(planningCase, FULL, BEAMS, workspace);
        double[] x = fluence(beamSet, 1);
        double[] z = dose(planningCase, beamSet.fluence(x).get(0));
        double saved = sum(elective, v -> {
                    double cm = Arrays.stream(boost)
                                    .mapToDouble(b -> patient.grid()
                                            .centreMm(b)
                                            .minus(patient.grid().centreMm(v))
                                            .length())
                                    .min()
                                    .orElseThrow()
                            / 10;
                    return (1 - Math.min(1, Math.max(0.025, Math.exp(-1.07 * cm) - 0.32 * cm + 0.77)))
                            * electiveCost(z[v]);
                })
                / elective.length;
        double unscaled = value(BeamSet.of(planningCase(TinyCase.protocol()), FULL, BEAMS, workspace), x);
        assertThat(unscaled - value(beamSet, x)).isPositive().isCloseTo(saved, withinPercentage(0.01));
    }

    @Test
    void aSampleStandsForEveryVoxel() {
        VoxelSample sample = new VoxelSample(planningCase(TinyCase.protocol()).anatomy(workspace), 40);
        assertThat(sample.voxels()).doesNotHaveDuplicates().hasSizeLessThanOrEqualTo(40 + 40 + 20 + 40 + 80);
        assertThat(sample.ownedBy(s -> true).totalVoxels()).isCloseTo(voxels("Body").length, within(1e-6));
        assertThat(sample.whole(2).totalVoxels()).isCloseTo(cord.length, within(1e-6));
    }

    @Test
    void theIdealFluencesObjectiveIsThatOfItsFullKernelDose() {
        BeamSet beamSet = BeamSet.of(planningCase(TinyCase.protocol()), FULL, BEAMS, workspace);
        Solution solution = IdealFluence.optimise(beamSet, SolverSettings.certified(1e-3), null, Parallel.SERIAL)
                .solution();
        assertThat(value(beamSet, solution.x())).isCloseTo(solution.objective(), withinPercentage(0.3));
    }

    private PlanningCase planningCase(Protocol protocol) {
        return PlanningCase.centred(patient, protocol, BeamModel.builtIn());
    }

    private static double value(BeamSet beamSet, double[] x) {
        return beamSet.correctedProblem(x, Parallel.SERIAL).objective(x);
    }

    private static double[] fluence(BeamSet beamSet, int phases) {
        return new SplittableRandom(2)
                .doubles(beamSet.problem().variables(), 0, 6000.0 / phases)
                .toArray();
    }

    private double[] dose(PlanningCase planningCase, List<FluenceMap> maps) {
        double[] z = new double[patient.grid().size()];
        for (int b = 0; b < maps.size(); b++) {
            float[] beamGy = new PencilBeam(planningCase.model(), patient)
                    .trace(
                            planningCase.frame(BEAMS.get(b)),
                            IntStream.range(0, z.length).toArray())
                    .dose(maps.get(b));
            Arrays.setAll(z, v -> z[v] + beamGy[v]);
        }
        return z;
    }

    private int[] voxels(String name) {
        return patient.structure(name).orElseThrow().voxels();
    }

    private static int[] without(int[] voxels, int[] others) {
        return Arrays.stream(voxels)
                .filter(v -> Arrays.binarySearch(others, v) < 0)
                .toArray();
    }

    private static double sum(int[] voxels, IntToDoubleFunction cost) {
        return Arrays.stream(voxels).mapToDouble(cost).sum();
    }

    private static double boostCost(double gy) {
        return over(70, gy, 30) + over(gy, 72, 15);
    }

    private static double electiveCost(double gy) {
        return over(56, gy, 20) + over(gy, 64, 4);
    }

    private static double over(double gy, double thresholdGy, double weight) {
        return weight * Math.pow(Math.max(0, gy - thresholdGy), 2);
    }

    @Test
    void skippingTheVoxelsOutOfReachChangesNoEntry() {
        PlanningCase planningCase = planningCase(TinyCase.protocol());
        PencilBeam pencil = new PencilBeam(planningCase.model(), patient);
        for (double sizeMm : new double[] {2.5, 5, 9, 10}) {
            BeamFrame frame = planningCase.frame(BEAMS.get(2));
            BeamletGrid beamlets = BeamletGrid.covering(frame, patient.grid(), boost, sizeMm, 5);
            assertThat(pencil.influence(frame, pencil.doseVoxels(), beamlets, Truncation.USUAL))
                    .usingRecursiveComparison()
                    .isEqualTo(pencil.trace(frame, pencil.doseVoxels()).influence(beamlets));
        }
    }
}
