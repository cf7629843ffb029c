package org.beamwright.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.beamwright.core.delivery.FractionGroup;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.PencilKernel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.machine.LeafLayer;
import org.beamwright.core.machine.Machine;
import org.beamwright.formats.beammodel.BeamModelFile;
import org.beamwright.formats.html.Section;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.text.CsvRow;
import org.beamwright.formats.text.CsvTable;
import org.junit.jupiter.api.Test;

/** Plans the tiny case through one real broker. */
class PlanOptionsTest extends TinyPlans {

    @Test
    void aPlanForTwoLayersIsRepeatedAndComparedFromItsFolder() {
        Path out = folder.resolve("out");

        plan(tiny, out, "--angles", "10,130,250", "--machine", "halcyon", "--max-segments", 8)
                .succeeded();

        PlanFolder plan = PlanFolder.open(out);
        assertThat(plan.summary().criteria().get(0).met()).isTrue();
        assertThat(plan.settings().search().candidates().clearance().headDistanceMm())
                .isEqualTo(500);
        assertThat(Call.of("repeat", out, "--broker", broker()).succeeded().out())
                .startsWith("The same plan");
        assertThat(Call.of("compare", first, out, "--out", folder.resolve("both"))
                        .succeeded()
                        .out())
                .contains("A: Beamwright, 6 MV. B: Halcyon, 6 MV unflattened.");
    }

    @Test
    void aPrintedMachineCanBeChangedAndItsPlanVerifiedAfterItsFileIsGone() throws IOException {
        Path out = folder.resolve("out");
        Path file = Files.writeString(
                folder.resolve("ours.yaml"),
                Call.of("machine", "agility")
                        .succeeded()
                        .out()
                        .replace("dosimetricLeafGapMm: 0 ", "dosimetricLeafGapMm: 1.7 "));
        assertThat(Call.of("machine", file).succeeded().out()).contains("80x5 mm", "never closed", "1.7 mm");

        plan(
                        tiny,
                        out,
                        "--angles",
                        "10,130,250",
                        "--machine",
                        file,
                        "--machine-name",
                        "Bunker 2",
                        "--transmission",
                        0.02,
                        "--max-segments",
                        8)
                .succeeded();
        Files.delete(file);

        Machine machine = PlanFolder.open(out).treatment().machine();
        assertThat(machine.name()).isEqualTo("Bunker 2");
        assertThat(machine.collimator().layers().get(0))
                .returns(1.7, LeafLayer::dosimetricGapMm)
                .returns(0.02, LeafLayer::transmission);
        assertThat(Call.of("verify", out, "--noise", 1, "--broker", broker())
                        .succeeded()
                        .out())
                .containsPattern("(99\\.\\d|100\\.0) % pass at 3%/3mm");
    }

    @Test
    void whatAMachineLacksIsRefusedBeforeAnyWork() {
        Path out = folder.resolve("out");

        plan(tiny, out, "--machine", "agilty").refused("agility");
        plan(tiny, out, "--machine", "halcyon", "--energy", "10").refused("Halcyon has no 10 MV beam");
        plan(tiny, out, "--machine", "halcyon", "--non-coplanar").refused("does not turn");
        plan(tiny, out, "--machine", "hd-120", "--non-coplanar", "--max-couch", 120)
                .refused("at most 90 degrees");
        plan(tiny, out, "--machine", "hd-120", "--leaves", "40x10").refused("--leaves is for the generic machine");
        plan(tiny, out, "--energy", "six").refused("like 6, 10 or 6FFF");
        plan(tiny, out, "--energy", "10", "--beam-model", first.resolve("beam-model.json"))
                .refused("is of 6 MV, not of 10 MV");
        assertThat(out).doesNotExist();
    }

    @Test
    void optionsReachTheTreatmentAndANewPlanReplacesAllOfTheOld() throws IOException {
        Path out = copyOfFirst();
        Files.writeString(out.resolve("notes.txt"), "mine");
        PlanFolder.open(out).addVerification(Section.of("Verification", "fine"), "{}");

        plan(
                        tiny,
                        out,
                        "--angles",
                        "10,130,250",
                        "--collimator",
                        15,
                        "--phases",
                        "--beamlet",
                        10,
                        "--leaves",
                        "4x20,20x10,4x20",
                        "--max-segments",
                        4,
                        "--min-segment-mu",
                        3,
                        "--transmission",
                        0.02,
                        "--isocentre",
                        isocentreMovedBy(4))
                .succeeded();

        Treatment treatment = PlanFolder.open(out).treatment();
        assertThat(treatment.isocentreMm().x())
                .isEqualTo(PlanFolder.open(first).treatment().isocentreMm().x() + 4);
        assertThat(treatment.mlc().leafEdgesMm()).hasSize(29).startsWith(-180, -160, -140, -120, -100, -90);
        assertThat(treatment.mlc().transmission()).isEqualTo(0.02);
        assertThat(treatment.groups())
                .hasSize(2)
                .flatExtracting(FractionGroup::fields)
                .allSatisfy(field -> {
                    assertThat(field.beam()).isIn(new Beam(10, 0, 15), new Beam(130, 0, 15), new Beam(250, 0, 15));
                    assertThat(field.segments()).hasSizeBetween(1, 4).allMatch(segment -> segment.mu() >= 3);
                });
        assertThat(out.toFile().list()).contains("notes.txt").doesNotContain("problem.mat", "verification.json");
        assertThat(Files.readString(out.resolve("report.html")))
                .contains("Phase 2:")
                .doesNotContain("Verification");

        Call.of("compare", first, out, "--out", folder.resolve("both")).succeeded();
        CsvRow coverage = CsvTable.read(folder.resolve("both/comparison.csv"), 9999)
                .rows()
                .get(1);
        assertThat(coverage.number(2))
                .isCloseTo(PlanFolder.summary(first).criteria().get(0).value(), within(1e-3));
        assertThat(coverage.number(3))
                .isCloseTo(PlanFolder.summary(out).criteria().get(0).value(), within(1e-3));
        assertThat(Files.readString(folder.resolve("both/comparison.html"))).contains("id='difference'");
    }

    @Test
    void aBeamOfTwiceTheOutputNeedsHalfTheMonitorUnits() {
        BeamModel usual = BeamModel.builtIn();
        PencilKernel kernel = usual.kernel();
        List<PencilKernel.Component> doubled = kernel.components().stream()
                .map(c -> new PencilKernel.Component(
                        c.spread(), Arrays.stream(c.gyPerMu()).map(gy -> 2 * gy).toArray(), c.sigmaMm()))
                .toList();
        Path model = folder.resolve("strong.json");
        BeamModelFile.write(
                model,
                new BeamModel(
                        "strong", usual.source(), new PencilKernel(kernel.depthStepMm(), doubled, kernel.offAxis())));

        plan(tiny, folder.resolve("a"), "--angles=0,120,240", "--beamlet=10", "--max-segments=1")
                .succeeded();
        plan(tiny, folder.resolve("b"), "--angles=0,120,240", "--beamlet=10", "--max-segments=1", "--beam-model", model)
                .succeeded();

        PlanFolder strong = PlanFolder.open(folder.resolve("b"));
        assertThat(strong.model().name()).isEqualTo("strong");
        assertThat(2 * strong.summary().delivery().mu())
                .isCloseTo(PlanFolder.summary(folder.resolve("a")).delivery().mu(), withinPercentage(5));
    }
}
