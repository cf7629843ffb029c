package org.beamwright.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.beamwright.cli.compatibility.Released.assertHolds;
import static org.beamwright.cli.compatibility.Released.call;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.beamwright.core.Parallel;
import org.beamwright.core.delivery.Technique;
import org.beamwright.core.engine.Engine;
import org.beamwright.core.evaluation.Eqd2;
import org.beamwright.core.machine.Energy;
import org.beamwright.core.machine.Machine;
import org.beamwright.core.planning.CourseDose;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.formats.machine.MachineFile;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.protocol.ProtocolFile;
import org.beamwright.formats.recompute.SecondOpinion;
import org.beamwright.formats.text.Json;
import org.beamwright.formats.verification.VerificationSummary;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opens the formats that release 0.2.0 added. The figures are those that its record-files asked for, or those in the files themselves. */
class SecondReleaseFilesTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void unpack() throws IOException {
        Released.unpack(Released.SECOND, folder);
    }

    @ParameterizedTest
    @CsvSource({"arcs, VMAT, MONTE_CARLO, 7", "sliding, SLIDING_WINDOW, PENCIL_BEAM, 1.4"})
    void aPlanKeepsItsResultsAndItsMotionStillGivesItsDose(
            String name, Technique.Kind technique, Engine engine, double toleranceGy) throws IOException {
        PlanFolder plan = PlanFolder.open(folder.resolve(name));
        float[] todayGy = CourseDose.of(plan.treatment(), plan.patient(), plan.model(), Parallel.SERIAL);

        assertHolds(plan.summary(), Released.json(folder.resolve(name).resolve("plan.json")), "version", "inputs");
        assertThat(plan.settings().technique().kind()).isEqualTo(technique);
        assertThat(plan.settings().dose().engine()).isEqualTo(engine);
        assertProtocol(plan.protocol());
        assertThat(Arrays.stream(plan.patient().structure("PTV56").orElseThrow().voxels())
                        .mapToDouble(voxel -> Math.abs(todayGy[voxel] - plan.doseGy()[voxel]))
                        .max()
                        .orElseThrow())
                .isLessThan(toleranceGy);
    }

    @Test
    void aProtocolOpens() {
        Protocol protocol = ProtocolFile.read(folder.resolve("protocol.yaml").toString());

        assertProtocol(protocol);
        assertThat(ProtocolFile.toYaml(protocol)).containsPattern("marginMm: 5\\b");
    }

    @Test
    void aMachineFileGivesTheLeavesThatItsPlanHas() {
        Machine machine = MachineFile.read(folder.resolve("machine.yaml").toString());
        Machine planned = PlanFolder.open(folder.resolve("arcs")).treatment().machine();

        assertThat(machine.collimator().layers().get(0).pairs()).isEqualTo(60);
        assertThat(machine.collimator(Energy.FLATTENED_6MV))
                .usingRecursiveComparison()
                .isEqualTo(planned.collimator(Energy.FLATTENED_6MV));
        assertThat(machine.speeds()).isEqualTo(planned.speeds());
    }

    @Test
    void aVerificationAndASecondOpinionOpen() throws IOException {
        Path file = folder.resolve("arcs/verification.json");

        assertHolds(
                Json.convert(Json.read(file, 2), VerificationSummary.class, file),
                Released.json(file),
                "version",
                "gammaPassRates",
                "coldSpots",
                "plannedBy",
                "doseTo");
        assertThat(SecondOpinion.verdictIn(folder.resolve("check"))
                        .orElseThrow()
                        .passed())
                .isTrue();
    }

    @Test
    void aFluenceProblemWithLimitsHasTheOptimumThatWasProved() throws IOException {
        double objective = Released.json(folder.resolve("arcs/plan.json"))
                .path("objective")
                .asDouble();

        JsonNode solved = Released.JSON.readTree(call("solve", folder.resolve("arcs/problem.mat"), "--json"));

        assertThat(solved.path("objective").asDouble()).isCloseTo(objective, within(0.002 * objective));
    }

    @Test
    void recordedTimesGiveTheReleasesForecast() throws IOException {
        assertHolds(
                Released.JSON.readTree(
                        call("capacity", "--times", folder.resolve("times.csv"), "--workers", "1,2", "--json")),
                Released.json(folder.resolve("capacity.json")));
    }

    private static void assertProtocol(Protocol protocol) {
        List<StructureGoals> structures = protocol.structures();
        assertThat(structures)
                .extracting(StructureGoals::name)
                .containsExactly("PTV70", "PTV56", "SpinalCord", "CordPRV");
        assertThat(structures.get(0).excludeAir()).isTrue();
        assertThat(Eqd2.alphaBetaGy(structures.get(2))).isEqualTo(2);
        assertThat(structures.get(2).criteria())
                .singleElement()
                .matches(Criterion::constraint)
                .extracting(Criterion::limit)
                .isEqualTo(40.0);
    }
}
