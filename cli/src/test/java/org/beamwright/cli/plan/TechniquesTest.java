package org.beamwright.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.beamwright.core.Outside;
import org.beamwright.core.TinyCase;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.plan.PlanSummary;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Arcs and sliding window from the command line, through a real broker. */
class TechniquesTest {
    @RegisterExtension
    static final ClassCluster CLUSTER = new ClassCluster();

    private static Path tiny;
    private static Path protocol;

    @TempDir
    static Path folder;

    @BeforeAll
    static void start() throws IOException {
        tiny = TinyCase.writeOpenKbp(folder.resolve("tiny"));
        protocol = Files.writeString(folder.resolve("p.yaml"), """
        fractions: 35
        structures:
          - {name: PTV70, role: target, prescription: 70, criteria: [D95 >= 66 Gy]}
          - {name: PTV56, role: target, prescription: 56, criteria: [D95 >= 53 Gy]}
          - {name: SpinalCord, role: organ, constraints: [max <= 40 Gy]}
          - {name: Body, role: tissue, criteria: [max <= 80 Gy]}
        """);
    }

    private static Call onCluster(Object... arguments) {
        return Call.of(Stream.concat(Stream.of(arguments), Stream.of("--broker", CLUSTER.address()))
                .toArray());
    }

    private static Call plan(String out, String... options) {
        return onCluster(Stream.concat(
                        Stream.of("plan", tiny, "--protocol", protocol, "--out", folder.resolve(out)),
                        Stream.of(options))
                .toArray());
    }

    private static String run(Object... command) throws IOException {
        Process process = new ProcessBuilder(
                        Stream.of(command).map(Object::toString).toList())
                .redirectErrorStream(true)
                .start();
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    /** Holds the written RTPLAN against an independent reader, the standard, and its own RTDOSE. */
    private static JsonNode exported(Path out) throws IOException {
        Path rtPlan = out.resolve("dicom/RTPLAN.dcm");
        JsonNode measured = new ObjectMapper()
                .readTree(run(Outside.pythonWith("pydicom"), Outside.shared("tools/check_rtplan.py"), rtPlan));
        PlanSummary.Delivery delivery = PlanFolder.summary(out).delivery();
        assertThat(measured.get("faults")).isEmpty();
        assertThat(measured.get("mu").asDouble()).isCloseTo(delivery.muPerFraction(), within(0.1));
        assertThat(measured.get("seconds").asDouble()).isCloseTo(delivery.seconds(), within(1.0));
        assertThat(measured.get("edgePerMm").asDouble()).isCloseTo(delivery.edgePerMm(), within(0.002));
        assertThat(run(Outside.tool("dciodvfy"), rtPlan)).doesNotContain("Error");
        JsonNode recomputed = new ObjectMapper()
                .readTree(onCluster(
                                "recompute",
                                out.resolve("dicom"),
                                "--plan",
                                rtPlan,
                                "--compare",
                                out.resolve("dicom/RTDOSE.dcm"),
                                "--engine=pencil-beam",
                                "--out",
                                folder.resolve("recomputed"),
                                "--json")
                        .succeeded()
                        .out());
        assertThat(recomputed.get("gammaPassRates")).isNotEmpty().allMatch(rate -> rate.asDouble() >= 0.99);
        return measured;
    }

    @Test
    void searchedArcsAvoidASectorMeetTheCriteriaAndAreRepeated() throws IOException {
        Path out = folder.resolve("arcs");
        assertThat(plan(
                                "arcs",
                                "--technique=vmat",
                                "--arcs=1",
                                "--budget=3",
                                "--forbid=150..210,60..80",
                                "--machine=millennium-120",
                                "--beamlet=10",
                                "--engine=pencil-beam")
                        .succeeded()
                        .out())
                .contains("211..149:0:")
                .doesNotContain("MISSED");

        JsonNode measured = exported(out);
        assertThat(measured.get("arcs").asInt()).isOne();
        assertThat(measured.get("widestStepDegrees").asDouble()).isLessThanOrEqualTo(4);
        assertThat(measured.get("mu").asDouble()).isLessThan(1.05 * 350 * 2);
        assertThat(PlanFolder.open(out)
                        .treatment()
                        .groups()
                        .get(0)
                        .fields()
                        .get(0)
                        .controlPoints())
                .filteredOn(
                        point -> point.beam().gantryDeg() > 60 && point.beam().gantryDeg() < 83)
                .isNotEmpty()
                .allMatch(point -> point.mu() == 0);
        assertThat(out.resolve("report.html")).content().contains("Monitor units by angle", "Control point of Arc 1");
        onCluster("repeat", out).succeeded();
    }

    @Test
    void aSlidingWindowMeetsTheCriteria() throws IOException {
        Path out = folder.resolve("sliding");
        assertThat(plan(
                                "sliding",
                                "--technique=sliding-window",
                                "--search=equispaced",
                                "--beamlet=10",
                                "--engine=pencil-beam")
                        .succeeded()
                        .out())
                .doesNotContain("MISSED");

        assertThat(exported(out).get("arcs").asInt()).isZero();
        assertThat(Call.of("inspect", out.resolve("dicom/RTPLAN.dcm"))
                        .succeeded()
                        .out())
                .contains("sliding-window");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--technique=tomo|step-and-shoot, sliding-window or vmat",
                "--arcs=2|add --technique vmat",
                "--technique=vmat --arcs=7|--arcs must be 1 to 6",
                "--technique=vmat --beams=7|give the number of arcs with --arcs",
                "--technique=vmat --arc=0..360|write a full one as 181..179",
                "--technique=vmat --arc=cw|first..last gantry angle",
                "--technique=vmat --arc=10..90 --forbid=0..100|wholly in forbidden sectors",
                "--max-mu-per-gy=300|is for moving leaves"
            })
    void wrongOptionsAreRefusedWithTheirMend(String options, String cause) {
        plan("refused", options.split(" ", -1)).refused(cause);
    }
}
