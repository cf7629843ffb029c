package org.beamwright.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.beamwright.core.Outside;
import org.beamwright.core.TinyCase;
import org.beamwright.formats.dicom.DicomHeader;
import org.beamwright.formats.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Plans with constraints, made structures and a prior dose, and the causes of misses, through a real broker. */
class ProtocolPlansTest {
    @RegisterExtension
    static final ClassCluster CLUSTER = new ClassCluster();

    @TempDir
    Path folder;

    private Call plan(Path patient, Path protocol, Object... more) {
        return Call.of(Stream.concat(
                        Stream.of(
                                "plan",
                                patient,
                                "--protocol",
                                protocol,
                                "--out",
                                folder.resolve("out"),
                                "--broker",
                                CLUSTER.address(),
                                "--search=equispaced"),
                        Stream.of(more))
                .toArray());
    }

    private JsonNode planTrouble(String name, String... more) {
        Path trouble = Outside.shared("data/troubles/" + name);
        plan(
                        trouble.resolve("case"),
                        trouble.resolve("protocol.yaml"),
                        Stream.concat(Stream.of("--beams=3", "--beamlet=10", "--grid=5"), Stream.of(more))
                                .toArray())
                .succeeded();
        return criteria();
    }

    private JsonNode criteria() {
        return Json.read(folder.resolve("out/plan.json"), 2).get("criteria");
    }

    @Test
    void aTargetSmallerThanAVoxelIsCovered() {
        assertThat(planTrouble("plan-tiny"))
                .hasSize(2)
                .allMatch(criterion -> criterion.get("met").asBoolean());
    }

    @Test
    void aTargetBeyondTheLargestFieldIsCalledThatAndCostsTheOtherNothing() {
        JsonNode criteria = planTrouble("plan-partly-beyond-field", "--isocentre=0,0,0", "--engine=pencil-beam");

        assertThat(criteria)
                .extracting(criterion -> criterion.get("met").asBoolean())
                .containsExactly(true, false, true);
        assertThat(criteria.at("/1/conflict").asText())
                .contains("beyond the largest field")
                .doesNotContain("more beams");
    }

    @Test
    void conflictingConstraintsAreRefusedWithNothingWritten() throws IOException {
        Path protocol = Files.writeString(folder.resolve("p.yaml"), """
                fractions: 35
                structures:
                  - {name: PTV70, role: target, prescription: 70, constraints: [min >= 66 Gy]}
                  - {name: SpinalCord, role: organ, constraints: [max <= 45 Gy]}
                  - {name: Body, role: tissue, constraints: [max <= 60 Gy]}
                """);

        plan(TinyCase.writeOpenKbp(folder.resolve("tiny")), protocol, "--engine=pencil-beam")
                .refused("PTV70 min >= 66 Gy and Body max <= 60 Gy together");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    /** The case's PTV is 4.8 cc, and its RD.dcm gives about 35 Gy everywhere. */
    @Test
    void madeStructuresAndAPriorDoseAreJudgedAlikeByEveryCommandAndExported() throws Exception {
        Path trouble = Outside.shared("data/troubles/metal");
        Path prior = trouble.resolve("RD.dcm");
        Path protocol = Files.writeString(folder.resolve("p.yaml"), """
                fractions: 5
                structures:
                  - name: Grown
                    role: target
                    prescription: 30
                    hotCentre: 130 %
                    from: {of: [PTV], marginMm: 3}
                    criteria: [D95 >= 30 Gy, R50 <= 9, D2cm <= 25 Gy, gEUD(-10) >= 31 Gy]
                  - {name: Near, role: tissue, from: {of: [Grown], marginMm: 10}}
                  - {name: Far, role: organ, from: {of: [Body], without: [Near]}, constraints: [D1cc <= 68 Gy]}
                """);
        plan(trouble.resolve("case"), protocol, "--prior-dose", prior, "--beams=5")
                .succeeded();
        Path out = folder.resolve("out");

        JsonNode evaluated = new ObjectMapper()
                .readTree(Call.of(
                                "evaluate",
                                trouble.resolve("case"),
                                "--dose",
                                out.resolve("dicom/RTDOSE.dcm"),
                                "--protocol",
                                protocol,
                                "--prior-dose",
                                prior,
                                "--json")
                        .succeeded()
                        .out());
        JsonNode verified = new ObjectMapper()
                .readTree(Call.of("verify", out, "--json", "--broker", CLUSTER.address())
                        .succeeded()
                        .out());
        assertThat(criteria())
                .hasSize(5)
                .allMatch(criterion -> criterion.get("met").asBoolean());
        assertThat(criteria().at("/4/value").asDouble()).isGreaterThan(50);
        for (int n = 0; n < 5; n++) {
            double planned = criteria().get(n).get("value").asDouble();
            assertThat(evaluated.get("criteria").get(n).get("value").asDouble()).isCloseTo(planned, within(0.03));
            assertThat(verified.get("criteria").get(n).get("monteCarlo").asDouble())
                    .isCloseTo(planned, withinPercentage(3));
        }
        assertThat(Files.readString(out.resolve("report.html")))
                .contains("EQD2", "include the prior dose", "constraint");

        Path set = out.resolve("dicom/RTSTRUCT.dcm");
        JsonNode exported = new ObjectMapper()
                .readTree(Call.of("inspect", set, "--json").succeeded().out())
                .get("structures");
        assertThat(exported)
                .extracting(structure -> structure.get("name").asText())
                .containsExactly("Grown", "Near", "Far");
        for (int n = 0; n < 3; n++) {
            assertThat(exported.get(n).get("volumeCc").asDouble())
                    .isCloseTo(
                            evaluated
                                    .get("structures")
                                    .get(2 + n)
                                    .get("volumeCc")
                                    .asDouble(),
                            withinPercentage(8));
        }
        assertThat(DicomHeader.read(set).orElseThrow().isMadeByProtocol()).isTrue();
        Process check = new ProcessBuilder(Outside.tool("dciodvfy").toString(), set.toString())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(check.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .doesNotContain("Error");
    }
}
