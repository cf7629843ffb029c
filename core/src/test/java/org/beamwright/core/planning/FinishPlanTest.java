package org.beamwright.core.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.Parallel;
import org.beamwright.core.TinyCase;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.PencilBeam;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.task.Workspace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("deprecation") // The released task runs the same steps as the planner, with the pencil beam.
class FinishPlanTest {
    private static final List<Beam> BEAMS =
            IntStream.range(0, 5).mapToObj(n -> Beam.coplanar(72 * n)).toList();
    private static final Criterion MEAN = new Criterion(Criterion.Metric.MEAN, 0, false, 0);

    private static FinishPlan.Result finish(PatientCase patient, Protocol protocol, boolean phased, int threads) {
        PlanningCase planningCase = PlanningCase.centred(patient, protocol, BeamModel.builtIn());
        return new FinishPlan(planningCase, BEAMS, 5, phased, Mlc.standard())
                .run(new Workspace(Parallel.of(threads), 1L << 30));
    }

    private static Criterion dose(double percent, boolean atLeast, double limitGy) {
        return new Criterion(Criterion.Metric.DOSE_AT_PERCENT, percent, atLeast, limitGy);
    }

    private static StructureGoals organ(String name, int priority, Criterion criterion) {
        return new StructureGoals(name, List.of(), Role.ORGAN, false, 0, priority, List.of(criterion), List.of());
    }

    private static Protocol protocol(StructureGoals... organs) {
        List<StructureGoals> structures = new ArrayList<>(List.of(organs));
        structures.add(
                0,
                new StructureGoals(
                        "PTV56",
                        List.of(),
                        Role.TARGET,
                        false,
                        56,
                        StructureGoals.COVERAGE,
                        List.of(dose(98, true, 54)),
                        List.of()));
        return new Protocol("test", 28, structures, 0, Optional.empty());
    }

    /** The tiny case with a gland that the target's left end reaches into. */
    private static PatientCase withGland() {
        PatientCase patient = TinyCase.patient();
        int[] voxels = IntStream.range(0, patient.grid().size())
                .filter(v ->
                        patient.grid().centreMm(v).minus(new Vec3(30, -6, 0)).length() <= 16)
                .toArray();
        return patient.withStructures(
                Stream.concat(patient.structures().stream(), Stream.of(Structure.ofMask("Gland", voxels)))
                        .toList());
    }

    private static double value(PatientCase patient, String name, float[] doseGy, Criterion criterion) {
        return Dvh.of(patient.structure(name).orElseThrow(), patient.grid(), doseGy)
                .value(criterion);
    }

    @Test
    void thePlansDoseIsThatOfItsSegmentsAndNeedsNoParticularThreads() {
        PatientCase patient = TinyCase.patient();
        Plan plan = finish(patient, TinyCase.protocol(), false, 1).plan();
        Plan.Certificate proof = plan.certificate();
        assertThat(proof.status()).isEqualTo("solved");
        assertThat(proof.lowerBound()).isBetween(0.999 * proof.objective(), proof.objective());

        int[] body = patient.structure("Body").orElseThrow().voxels();
        double[] expectedGy = new double[body.length];
        for (Field field : plan.treatment().groups().get(0).fields()) {
            BeamFrame frame = BeamFrame.of(
                    field.beam(), patient.position(), plan.treatment().isocentreMm());
            float[] fractionGy = new PencilBeam(BeamModel.builtIn(), patient)
                    .trace(frame, body)
                    .dose(field.fluence(Mlc.standard(), 1));
            Arrays.setAll(expectedGy, n -> expectedGy[n] + 35 * fractionGy[n]);
        }
        assertThat(Arrays.stream(body).mapToDouble(v -> plan.doseGy()[v]).toArray())
                .containsExactly(expectedGy, within(0.02));
        for (String target : List.of("PTV70", "PTV56")) {
            assertThat(value(patient, target, plan.doseGy(), dose(95, true, 0)))
                    .isCloseTo(value(patient, target, plan.idealDoseGy(), dose(95, true, 0)), withinPercentage(2));
        }
        assertThat(finish(patient, TinyCase.protocol(), false, 3).plan().doseGy())
                .isEqualTo(plan.doseGy());
    }

    @Test
    void criteriaAloneAreMetByTheDeliverableDose() {
        Plan plan = finish(
                        TinyCase.patient(),
                        protocol(organ("SpinalCord", 1, new Criterion(Criterion.Metric.MAX, 0, false, 12))),
                        false,
                        2)
                .plan();
        assertThat(plan.criteria()).hasSize(2).allMatch(Plan.Outcome::met);
        assertThat(plan.certificate().status()).isEqualTo("solved");
        assertThat(value(TinyCase.patient(), "Body", plan.doseGy(), dose(0, false, 0)))
                .isLessThan(1.13 * 56);
    }

    @Test
    void anOrganThatCannotBeSavedIsGivenUpButStillSpared() {
        PatientCase patient = withGland();
        Plan plan = finish(
                        patient,
                        protocol(organ("Gland", 3, new Criterion(Criterion.Metric.MEAN, 0, false, 8))),
                        false,
                        2)
                .plan();
        assertThat(plan.criteria().get(0).met()).isTrue();
        assertThat(plan.criteria().get(1).conflict()).contains("Missed by", "lies inside PTV56");
        Plan careless = finish(patient, protocol(), false, 2).plan();
        assertThat(plan.criteria().get(1).value()).isLessThan(0.95 * value(patient, "Gland", careless.doseGy(), MEAN));
    }

    @Test
    void aCriticalLimitHoldsAtTheCostOfCoverage() {
        Plan plan = finish(
                        withGland(),
                        protocol(organ("Gland", 1, new Criterion(Criterion.Metric.MAX, 0, false, 35))),
                        false,
                        2)
                .plan();
        assertThat(plan.criteria().get(1).met()).isTrue();
        assertThat(plan.criteria().get(0).conflict()).contains("lies inside Gland (limited to 35.0 Gy)");
        assertThat(value(withGland(), "PTV56", plan.doseGy(), dose(50, true, 0)))
                .isCloseTo(56, withinPercentage(5));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyTargetGetsAConventionalFractionInEachOfItsPhases(boolean automatic) {
        PatientCase patient = TinyCase.patient();
        Plan plan = finish(patient, automatic ? TinyCase.criteriaOnly() : TinyCase.protocol(), true, 2)
                .plan();
        assertThat(plan.phases())
                .extracting(Plan.Phase::targets)
                .containsExactly(List.of("PTV70", "PTV56"), List.of("PTV70"));
        for (int f = 0; f < 2; f++) {
            for (String target : plan.phases().get(f).targets()) {
                assertThat(value(patient, target, plan.phases().get(f).doseGy(), dose(50, true, 0))
                                / plan.treatment().groups().get(f).fractions())
                        .isBetween(1.8, 2.1);
            }
        }
    }
}
