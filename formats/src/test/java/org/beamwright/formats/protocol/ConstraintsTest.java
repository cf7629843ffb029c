package org.beamwright.formats.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.beamwright.formats.protocol.TinyPlans.TARGET;
import static org.beamwright.formats.protocol.TinyPlans.dvh;
import static org.beamwright.formats.protocol.TinyPlans.outcome;
import static org.beamwright.formats.protocol.TinyPlans.plan;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.fluence.FluenceSolver;
import org.beamwright.core.fluence.RowLimits;
import org.beamwright.core.fluence.Solution;
import org.beamwright.core.fluence.SolverSettings;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.planning.Plan;
import org.beamwright.core.planning.PlanResult;
import org.beamwright.formats.problem.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConstraintsTest {
    @Test
    void aConstraintHoldsAgainstACriterionOfTheFirstPriorityWithoutLoweringTheWholeDose() {
        PlanResult result = plan(
                TARGET.replace("criteria", "priority: 1, criteria"),
                "{name: Gland, role: organ, priority: 9, constraints: ['max <= 35 Gy', 'V20Gy <= 30 %']}");

        assertThat(dvh(result, "Gland").maxGy()).isLessThanOrEqualTo(35);
        assertThat(dvh(result, "Gland").percentAtDose(20)).isLessThanOrEqualTo(30);
        assertThat(dvh(result, "PTV56").doseAtPercentGy(50)).isGreaterThan(55);
        assertThat(outcome(result, "Gland").priority()).isZero();
        assertThat(outcome(result, "PTV56").conflict()).contains("Pressed hard", "yields to Gland");
        assertThat(result.plan().notes())
                .anyMatch(note -> note.contains("cold tail") && note.contains("Gland"))
                .noneMatch(note -> note.contains("were lowered"));
    }

    @Test
    void theCertifiedFluenceKeepsTheLimitsAndItsFileHoldsThem(@TempDir Path folder) {
        PlanResult result = plan(
                "{name: PTV56, role: target, prescription: 56, constraints: ['min >= 52 Gy']}",
                "{name: SpinalCord, role: organ, constraints: ['max <= 10 Gy']}",
                "{name: Eye, role: organ, constraints: ['mean <= 6 Gy']}");
        PlanResult.Exported exported = result.exportProblem();
        ProblemFile.write(folder.resolve("problem.mat"), exported.problem(), exported.x());
        FluenceProblem read = ProblemFile.read(folder.resolve("problem.mat")).prepare(Parallel.SERIAL);

        assertThat(result.plan().criteria()).hasSize(3).allMatch(Plan.Outcome::met);
        assertThat(result.plan().certificate().status()).isEqualTo("solved");
        RowLimits limits = read.limits();
        assertThat(limits.size())
                .isEqualTo(Stream.of("PTV56", "SpinalCord")
                                .mapToInt(name -> TinyPlans.patient()
                                        .structure(name)
                                        .orElseThrow()
                                        .voxels()
                                        .length)
                                .sum()
                        + 1);
        double[] rowsGy = read.matrix().times(exported.x(), Parallel.SERIAL);
        assertThat(IntStream.range(0, limits.size())
                        .mapToDouble(k -> limits.side()[k] * (rowsGy[limits.row()[k]] - limits.threshold()[k])))
                .allMatch(excessGy -> excessGy < 1e-9);
        Solution again = FluenceSolver.solve(read, SolverSettings.certified(1e-3), null, Parallel.SERIAL);
        assertThat(again.objective())
                .isCloseTo(result.plan().certificate().objective(), within(2e-3 * again.objective()));
    }

    /** The two share voxels, so no dose can keep both, and the least that either must yield is the 22 Gy between them. */
    @Test
    void aConflictNamesOnlyItsOwnConstraintsWithAProof() {
        Throwable refusal = catchThrowable(() -> plan(
                "{name: PTV56, role: target, prescription: 56, constraints: ['min >= 52 Gy', 'mean >= 54 Gy']}",
                "{name: SpinalCord, role: organ, constraints: ['max <= 40 Gy']}",
                "{name: Gland, role: organ, constraints: ['mean <= 45 Gy', 'max <= 30 Gy']}"));

        assertThat(refusal)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("the constraints PTV56 min >= 52 Gy and Gland max <= 30 Gy together")
                .hasMessageContaining("It is proved");
        assertThat(Pattern.compile("by about (\\S+) Gy")
                        .matcher(refusal.getMessage())
                        .results()
                        .map(found -> Double.parseDouble(found.group(1))))
                .hasSize(2)
                .allMatch(gy -> gy > 21.5 && gy < 23);
    }

    @Test
    void aConflictWithAVolumeIsRefusedButNotCalledProved() {
        assertThatThrownBy(() -> plan(
                        "{name: PTV56, role: target, prescription: 56, constraints: ['D99 >= 52 Gy']}",
                        "{name: Gland, role: organ, constraints: ['max <= 20 Gy']}"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("PTV56 D99 >= 52 Gy and Gland max <= 20 Gy")
                .hasMessageContaining("not proved");
    }

    /** Scatter alone passes these limits at a full dose. Less fluence keeps both, but segments have a least dose. */
    @Test
    void upperLimitsAloneAreNeverCalledImpossible() {
        String cord = "{name: SpinalCord, role: organ, constraints: ['max <= %s Gy']}";

        assertThat(dvh(plan(TARGET, cord.replace("%s", "1.5")), "SpinalCord").maxGy())
                .isLessThanOrEqualTo(1.5);
        assertThatThrownBy(() -> plan(TARGET, cord.replace("%s", "1")))
                .hasMessageStartingWith("no deliverable plan")
                .hasMessageContaining("misses SpinalCord max <= 1 Gy by");
    }

    @Test
    void aConstraintBindsWrittenPenaltiesToo() {
        // With a range of doses that costs the target nothing, any cord dose under the limit would be optimal.
        String target =
                "{name: PTV56, role: target, prescription: 56, penalties: [{under: 56, weight: 3000}, {over: 56, weight: 1000}]}";
        String cord = "{name: SpinalCord, role: organ, penalties: [{over: 40, weight: 100}]%s}";

        assertThat(dvh(plan(target, cord.replace("%s", "")), "SpinalCord").maxGy())
                .isGreaterThan(20);
        assertThat(dvh(plan(target, cord.replace("%s", ", constraints: ['max <= 12 Gy']")), "SpinalCord")
                        .maxGy())
                .isBetween(11.0, 12.0);
    }

    @Test
    void aPriorDoseCountsAgainstOrgansAndNotForTargets() {
        float[] priorGy = new float[TinyPlans.patient().grid().size()];
        Arrays.fill(priorGy, 30);
        PatientCase treated = TinyPlans.patient().withPriorDose(priorGy);

        PlanResult result = plan(
                treated,
                TARGET,
                "{name: SpinalCord, role: organ, constraints: ['max <= 38 Gy']}",
                "{name: Eye, role: organ, criteria: ['mean <= 35 Gy']}");

        assertThat(result.plan().criteria()).allMatch(Plan.Outcome::met);
        assertThat(outcome(result, "SpinalCord").value())
                .isCloseTo(30 + dvh(result, "SpinalCord").maxGy(), within(1e-3));
        assertThat(dvh(result, "Eye").meanGy()).isLessThanOrEqualTo(5);
        assertThat(dvh(result, "PTV56").doseAtPercentGy(98)).isGreaterThanOrEqualTo(54);
        assertThatThrownBy(
                        () -> plan(treated, TARGET, "{name: SpinalCord, role: organ, constraints: ['max <= 25 Gy']}"))
                .hasMessageContaining("the constraint SpinalCord max <= 25 Gy")
                .hasMessageContaining("by about 5.");
    }
}
